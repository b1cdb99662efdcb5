package coupledml.engine.select;

import coupledml.engine.data.LabeledSample;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What any predictor relies on, measured by swapping one column at a time between sampled rows. */
public final class Sensitivity {
  public static final String MEASURE =
      "The root mean square change in the output when a column is swapped between rows.";

  private static final int MOST_ROWS = 200;
  private static final int MOST_PREDICTIONS = 8000;

  private Sensitivity() {}

  public static double[] of(Predictor f, LabeledSample sample) {
    int count =
        Math.min(
            sample.size(),
            Math.max(2, Math.min(MOST_ROWS, MOST_PREDICTIONS / Math.max(1, f.inputSize()))));
    double[][] rows =
        sample.rows().stream().limit(count).map(row -> row.x().toArray()).toArray(double[][]::new);
    double[][] before =
        Arrays.stream(rows).map(row -> f.predict(RowVector.dense(row))).toArray(double[][]::new);
    return IntStream.range(0, f.inputSize())
        .parallel()
        .mapToDouble(
            j -> {
              double sum = 0;
              for (int i = 0; i < count; i++) {
                double[] swapped = rows[i].clone();
                swapped[j] = rows[(i + 1) % count][j];
                sum +=
                    swapped[j] == rows[i][j]
                        ? 0
                        : RadialKernel.squaredDistance(
                                f.predict(RowVector.dense(swapped)), before[i])
                            / before[i].length;
              }
              return Math.sqrt(sum / count);
            })
        .toArray();
  }
}
