package coupledml.model.predictor;

import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A fitted f(X). It is immutable, and safe to call from many threads. */
public interface Predictor extends Serializable {

  int inputSize();

  /** One value from a regressor, or each class's probability from a classifier. */
  double[] predict(RowVector x);

  /**
   * Predicts a block of rows. Each row gets exactly what {@link #predict} gives it.
   *
   * @return new arrays, indexed by output and then by row
   */
  default double[][] predictBlock(InputBlock rows) {
    double[][] byOutput = new double[0][];
    for (int i = 0; i < rows.size(); i++) {
      double[] outputs = predict(rows.row(i));
      byOutput = i == 0 ? new double[outputs.length][rows.size()] : byOutput;
      for (int k = 0; k < outputs.length; k++) {
        byOutput[k][i] = outputs[k];
      }
    }
    return byOutput;
  }

  /** Predicts any number of rows, block by block, and returns the outputs of each row. */
  default List<double[]> predictEach(List<RowVector> rows) {
    List<double[]> all = new ArrayList<>(rows.size());
    for (int from = 0; from < rows.size(); from += InputBlock.SIZE) {
      Cancellation.check();
      InputBlock block =
          InputBlock.of(rows.subList(from, Math.min(rows.size(), from + InputBlock.SIZE)));
      double[][] byOutput = predictBlock(block);
      for (int i = 0; i < block.size(); i++) {
        all.add(InputBlock.outputsOf(byOutput, i));
      }
    }
    return all;
  }
}
