package coupledml.engine.training;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.select.Learner;
import coupledml.math.ColumnStats;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.predictor.Background;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sampled rows like those that the model will score, with its outputs for them.
 *
 * @param outputs none for a model that only Spark can run
 */
record TypicalRows(List<RowVector> rows, List<double[]> outputs) {
  private static final int MOST = 1024;

  /** With 25 columns, one walk from each of so many rows takes under 1,000 predictions. */
  private static final int BACKGROUND = 32;

  /** Unlabeled rows come first, since labels may have been selected. */
  static TypicalRows of(Learner learner, Predictor f) {
    DataProfile<?> profile = learner.profile();
    double without = profile.unlabeledShareWithoutPrivileged();
    List<RowVector> rows =
        Stream.of(
                profile.rowsWithoutPrivileged().stream()
                    .limit(Math.round(without * Math.min(MOST, profile.rows().unlabeled()))),
                profile.unlabeledRows().stream(),
                learner.sample().rows().stream())
            .flatMap(kind -> kind)
            .limit(MOST)
            .map(Example::x)
            .toList();
    return new TypicalRows(
        rows,
        f instanceof ForeignPredictor ? List.of() : rows.parallelStream().map(f::predict).toList());
  }

  boolean haveOneOutput() {
    return outputs.size() > 1
        && outputs.stream().allMatch(one -> Arrays.equals(one, outputs.get(0)));
  }

  /**
   * One row from each stratum of the outputs. Of several such draws, it is the one whose slots'
   * means are nearest to the table's. Null for a model that needs none or can use none.
   */
  @Nullable Background background(Predictor f, DataProfile<?> profile) {
    if (outputs.isEmpty() || f instanceof LinearPredictor) {
      return null;
    }
    int strata = Math.min(BACKGROUND, rows.size());
    int[] order =
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> (float) outputs.get(i)[0]))
            .mapToInt(Integer::intValue)
            .toArray();
    long seed = profile.folding().seed();
    List<List<RowVector>> draws =
        IntStream.range(0, rows.size() / strata)
            .mapToObj(
                draw ->
                    IntStream.range(0, strata)
                        .mapToObj(
                            stratum -> {
                              int from = stratum * order.length / strata;
                              int size = (stratum + 1) * order.length / strata - from;
                              return rows.get(
                                  order[
                                      from
                                          + Math.floorMod(
                                              Hashes.of(Hashes.of(seed, draw), stratum), size)]);
                            })
                        .toList())
            .toList();
    List<Double> distances =
        draws.stream().map(draw -> distance(draw, profile.features())).toList();
    return new Background(draws.get(distances.indexOf(Collections.min(distances))), seed);
  }

  /** The squared distance of the rows' mean from the table's, in deviations, less a constant. */
  private static double distance(List<RowVector> some, ColumnStats table) {
    Map<Integer, Double> means = new TreeMap<>();
    for (RowVector row : some) {
      for (int k = 0; k < row.stored(); k++) {
        means.merge(row.indexAt(k), row.values()[k] / some.size(), Double::sum);
      }
    }
    double sum = 0;
    for (Map.Entry<Integer, Double> slot : means.entrySet()) {
      double mean = table.mean(slot.getKey());
      double scale = table.scale(slot.getKey());
      sum += (Math.pow(slot.getValue() - mean, 2) - mean * mean) / scale / scale;
    }
    return sum;
  }
}
