package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures how much any predictor relies on each column, by swapping that column's values between
 * sampled rows.
 */
public final class Sensitivity {
  public static final String MEASURE =
      "A column's importance is the root mean square change in the model's output when its values"
          + " are swapped between rows.";

  private static final int MOST_ROWS = 200;
  private static final int MOST_PREDICTIONS = 8000;

  private Sensitivity() {}

  /**
   * Returns the reliance on each feature. The features of each wide block are swapped together, and
   * are reported under their column's name.
   */
  public static List<Summary.Reliance> of(
      Predictor f, LabeledSample sample, List<String> features, List<Block> wide) {
    List<Block> blocks = new ArrayList<>();
    for (int j = 0; j < features.size(); j = blocks.get(blocks.size() - 1).to()) {
      int feature = j;
      blocks.add(
          wide.stream()
              .filter(block -> block.from() == feature)
              .findFirst()
              .orElse(new Block(features.get(j), Block.Kind.NUMBERS, j, j + 1)));
    }
    int count =
        Math.min(sample.size(), Math.max(2, Math.min(MOST_ROWS, MOST_PREDICTIONS / blocks.size())));
    List<RowVector> rows = sample.rows().stream().limit(count).map(Example::x).toList();
    List<double[]> before = rows.stream().map(f::predict).toList();
    return blocks.parallelStream()
        .map(
            block -> {
              double sum = 0;
              for (int i = 0; i < count; i++) {
                RowVector other = rows.get((i + 1) % count);
                if (block.to() > block.from() + 1
                    || other.get(block.from()) != rows.get(i).get(block.from())) {
                  double[] after = f.predict(rows.get(i).spliced(other, block.from(), block.to()));
                  sum += RadialKernel.squaredDistance(after, before.get(i)) / after.length;
                }
              }
              return new Summary.Reliance(
                  block.column().isEmpty()
                      ? features.get(block.from()) + " to " + features.get(block.to() - 1)
                      : block.column(),
                  Math.sqrt(sum / count));
            })
        .toList();
  }
}
