package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;
import java.io.Serializable;

/** A request to evaluate the equations of one candidate at one point. */
public record Query(LossWeights terms, double[] unknowns, boolean withJacobian)
    implements Serializable {}
