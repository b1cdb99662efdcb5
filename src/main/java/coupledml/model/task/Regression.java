package coupledml.model.task;

import coupledml.model.predictor.Predictor;
import java.util.List;

/** A label that is a number. */
public record Regression() implements Task {
  @Override
  public Objective objective() {
    return Objective.SQUARED_ERROR;
  }

  @Override
  public int classes() {
    return 0;
  }

  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public double[] truth(double label) {
    return new double[] {label};
  }

  @Override
  public double[] targets(double[] outputs) {
    return outputs;
  }

  @Override
  public Predictor predictorOf(List<Predictor> parts, boolean partsAreLogOdds) {
    return parts.get(0);
  }

  @Override
  public double[] reported(double[] outputs) {
    return outputs;
  }

  @Override
  public Metric error() {
    return Metric.MSE;
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.RMSE, Metric.MAE, Metric.R2);
  }
}
