package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How wide a row's interval is: constant + spreadWeight·spread(x) + levelWeight·max(0, f(x) −
 * origin).
 *
 * @param spread a model of the distance between teacher and student; null without one
 */
public record Width(
    double constant,
    @Nullable Predictor spread,
    double spreadWeight,
    double origin,
    double levelWeight)
    implements Serializable {

  public double at(RowVector x, double prediction) {
    return constant
        + (spread == null ? 0 : spreadWeight * spread.predict(x)[0])
        + levelWeight * Math.max(0, prediction - origin);
  }
}
