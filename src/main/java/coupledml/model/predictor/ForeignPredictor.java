package coupledml.model.predictor;

import coupledml.BadInputException;
import coupledml.math.RowVector;

/**
 * A placeholder for Spark models from other libraries. The stage holds the real models, and only
 * Spark can run them.
 *
 * @param weights each model's weight in the sum
 */
public record ForeignPredictor(int inputSize, double[] weights) implements Predictor {

  public static BadInputException needsSpark() {
    return new BadInputException(
        "A CoupledRegressor's model holds other Spark models, so it scores only through transform."
            + " Load it in Spark.");
  }

  @Override
  public double[] predict(RowVector x) {
    throw needsSpark();
  }
}
