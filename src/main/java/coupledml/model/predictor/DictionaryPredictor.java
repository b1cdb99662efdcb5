package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.model.Atom;
import java.util.List;

/** An intercept plus a weighted sum of atoms on the scaled X. */
public record DictionaryPredictor(
    Scaling scaling, double intercept, List<Atom> atoms, double[] coefficients)
    implements Predictor {

  public DictionaryPredictor {
    atoms = List.copyOf(atoms);
  }

  @Override
  public int inputSize() {
    return scaling.center().length;
  }

  @Override
  public double[] predict(RowVector x) {
    double[] row = scaling.apply(x);
    double sum = intercept;
    for (int k = 0; k < coefficients.length; k++) {
      sum += coefficients[k] * atoms.get(k).value(row);
    }
    return new double[] {sum};
  }
}
