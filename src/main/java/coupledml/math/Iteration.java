package coupledml.math;

import java.io.Serializable;

/**
 * The stopping rule of an iterative solver: a change below {@code tol}, or {@code maxIter} passes.
 */
public record Iteration(int maxIter, double tol) implements Serializable {

  /** The warning for a solver that ran out of passes. */
  public String notConverged(String solver) {
    return solver
        + " did not converge in "
        + maxIter
        + (maxIter == 1 ? " pass" : " passes")
        + ", so the model is its last iterate. Raise maxIter or the penalties.";
  }
}
