package coupledml.engine.verdict;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Block;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;

/**
 * The permutation importance of each privileged column: how much the teacher's held-out error rises
 * when the column's values are swapped between rows.
 */
final class PrivilegedImportance {
  private static final int PREDICTIONS = 10_000;
  private static final int FEWEST_ROWS = 100;
  private static final int PER_COLUMN = 1000;

  private PrivilegedImportance() {}

  /**
   * Returns the importances, largest first. All the features of a column, such as its one-hot
   * categories, are swapped together.
   */
  static List<Summary.Importance> of(
      Teachers teachers, LabeledSample sample, Layout layout, Loss loss) {
    Map<String, List<Block>> blocks =
        layout.privilegedBlocks().stream()
            .collect(Collectors.groupingBy(Block::column, LinkedHashMap::new, Collectors.toList()));
    List<String> columns = List.copyOf(blocks.keySet());
    int swaps = Math.max(FEWEST_ROWS, Math.min(PER_COLUMN, PREDICTIONS / columns.size()));
    int[] rows = sample.withW(swaps);
    if (rows.length < 2) {
      return List.of();
    }
    int rounds = Math.min(rows.length - 1, swaps / rows.length);
    ToDoubleBiFunction<Integer, RowVector> error =
        (i, w) -> {
          Example row = sample.rows().get(i);
          return row.weight()
              * RadialKernel.squaredDistance(
                  teachers.means(row.withW(w), sample.foldOf()[i]), loss.truth(row.label()));
        };
    IntFunction<RowVector> privileged = i -> requireNonNull(sample.rows().get(i).w());
    double[] before =
        Arrays.stream(rows).mapToDouble(i -> error.applyAsDouble(i, privileged.apply(i))).toArray();
    double weight =
        rounds * Arrays.stream(rows).mapToDouble(i -> sample.rows().get(i).weight()).sum();
    return columns.parallelStream()
        .map(
            column -> {
              List<Block> own = requireNonNull(blocks.get(column));
              int from = own.get(0).from();
              int to = own.get(own.size() - 1).to();
              double rise = 0;
              for (int swap = 0; swap < rounds * rows.length; swap++) {
                int k = swap % rows.length;
                RowVector other =
                    privileged.apply(
                        rows[
                            (k + (1 + swap / rows.length) * rows.length / (rounds + 1))
                                % rows.length]);
                rise +=
                    error.applyAsDouble(rows[k], privileged.apply(rows[k]).spliced(other, from, to))
                        - before[k];
              }
              return new Summary.Importance(column, rise / weight);
            })
        .sorted(Comparator.comparingDouble(Summary.Importance::value).reversed())
        .toList();
  }
}
