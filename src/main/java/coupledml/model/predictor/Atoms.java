package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RadialKernel;
import coupledml.model.Atom;

/** The atoms that ship with the library. */
public final class Atoms {
  private Atoms() {}

  /** One column. */
  public record Coordinate(int column) implements Atom {
    @Override
    public double value(double[] row) {
      return row[column];
    }
  }

  /** A dot product. */
  public record Projection(double[] direction) implements Atom {
    @Override
    public double value(double[] row) {
      return Blas.dot(direction, row);
    }
  }

  /** exp(−γ‖row − centre‖²). */
  public record Radial(double[] centre, double gamma) implements Atom {
    @Override
    public double value(double[] row) {
      return Math.exp(-gamma * RadialKernel.squaredDistance(centre, row));
    }
  }
}
