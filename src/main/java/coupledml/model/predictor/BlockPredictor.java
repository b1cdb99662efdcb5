package coupledml.model.predictor;

import coupledml.math.RowVector;

/**
 * A predictor that is written for blocks. It predicts a single row as a block of one, so a row's
 * score cannot depend on which method was called.
 */
public interface BlockPredictor extends Predictor {
  @Override
  double[][] predictBlock(InputBlock rows);

  @Override
  default double[] predict(RowVector x) {
    return InputBlock.outputsOf(predictBlock(new InputBlock(1, only -> x)), 0);
  }
}
