package coupledml.solve;

import coupledml.select.Terms;
import java.io.Serializable;

/** A request to evaluate the equations of one candidate at one point. */
public record Probe(Terms terms, double[] unknowns, boolean withJacobian) implements Serializable {}
