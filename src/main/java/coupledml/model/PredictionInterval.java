package coupledml.model;

import java.io.Serializable;

/** A range that contains a row's label with a chosen probability, such as 0.9. */
public record PredictionInterval(double lower, double upper) implements Serializable {}
