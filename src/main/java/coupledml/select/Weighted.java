package coupledml.select;

import java.io.Serializable;

/** A candidate and its weight in the blend. */
public record Weighted(Candidate candidate, double weight) implements Serializable {}
