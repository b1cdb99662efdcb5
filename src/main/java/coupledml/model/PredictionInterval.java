package coupledml.model;

import java.io.Serializable;

/** The range that holds a row's label at some level, such as in nine rows of ten. */
public record PredictionInterval(double lower, double upper) implements Serializable {}
