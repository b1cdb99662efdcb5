package coupledml.engine.training;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Learner;
import coupledml.math.ColumnStats;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.Background;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sample of rows like those that the model will score, with the model's outputs for them.
 *
 * @param outputs empty for a model that only Spark can run
 */
record TypicalRows(List<RowVector> rows, List<double[]> outputs) {
  private static final int MOST = 1024;

  /**
   * The size of the background. With 25 columns, explaining a row against it then takes under 1,000
   * predictions.
   */
  private static final int BACKGROUND = 32;

  private static final int DRAWS = 32;

  /**
   * In choosing a background, the mean output counts as much as this many features, because it
   * becomes the baseline of the contributions.
   */
  private static final double OUTPUT_WEIGHT = 100;

  /**
   * Draws the sample. It prefers unlabeled rows, since the labeled ones may not be representative.
   */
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
    return of(rows, f);
  }

  static TypicalRows of(List<RowVector> rows, Predictor f) {
    return new TypicalRows(rows, f instanceof ForeignPredictor ? List.of() : f.predictEach(rows));
  }

  boolean haveOneOutput() {
    return outputs.size() > 1
        && outputs.stream().allMatch(one -> Arrays.equals(one, outputs.get(0)));
  }

  /**
   * Chooses the background against which contributions are computed, or returns null for a model
   * that needs none or cannot use one.
   *
   * <p>The rows are first replaced by the means of small clusters. A draw takes one such mean for
   * each stratum of the model's outputs. Of several draws, the one whose mean features and mean
   * output are nearest to the table's is kept. If the rows are too few to cluster, the background
   * is the table's mean.
   */
  @Nullable Background background(
      Predictor f, Layout layout, ColumnStats table, double[] means, long seed) {
    if (outputs.isEmpty() || f instanceof LinearPredictor) {
      return null;
    }

    BitSet unscaled =
        layout.features(
            false, Block.Kind.ONE_HOT, Block.Kind.HASHED, Block.Kind.TAGS, Block.Kind.TERMS);
    List<RowVector> summaries = RowSummaries.of(rows, outputs, unscaled);
    if (summaries.isEmpty()) {
      return new Background(List.of(RowVector.dense(means)), seed);
    }
    IdentityHashMap<RowVector, double[]> known = new IdentityHashMap<>();
    Function<RowVector, double[]> output = row -> known.computeIfAbsent(row, f::predict);
    List<RowVector> ordered =
        summaries.stream()
            .sorted(Comparator.comparingDouble(row -> (float) output.apply(row)[0]))
            .toList();
    double[] theirOutputs =
        ordered.stream().mapToDouble(row -> (float) output.apply(row)[0]).toArray();
    List<List<RowVector>> draws =
        IntStream.range(0, DRAWS)
            .mapToObj(draw -> draw(ordered, theirOutputs, Hashes.of(seed, draw)))
            .toList();
    List<Float> distances =
        draws.stream()
            .map(
                draw ->
                    (float)
                        (distance(draw, table)
                            + OUTPUT_WEIGHT * outputDistance(draw.stream().map(output).toList())))
            .toList();
    return new Background(draws.get(distances.indexOf(Collections.min(distances))), seed);
  }

  /**
   * Draws one background. For each stratum of the rows' outputs, it picks a cluster mean whose
   * output is near the stratum's mean.
   *
   * <p>Cluster means have less extreme outputs than rows do, so the outer strata may find none that
   * fits. Those strata choose first, and the inner ones make up for their shortfall.
   *
   * @param ordered the cluster means, sorted by their outputs
   * @param theirOutputs the first output of each cluster mean
   */
  private List<RowVector> draw(List<RowVector> ordered, double[] theirOutputs, long seed) {
    double[] wanted = outputs.stream().mapToDouble(one -> (float) one[0]).sorted().toArray();
    int strata = Math.min(BACKGROUND, ordered.size());
    int width = ordered.size() / strata;
    int[] picks = new int[strata];
    double shortfall = 0;
    for (int turn = 0; turn < strata; turn++) {
      int stratum = turn % 2 == 0 ? turn / 2 : strata - 1 - turn / 2;
      double mean =
          Arrays.stream(
                  wanted, stratum * wanted.length / strata, (stratum + 1) * wanted.length / strata)
              .average()
              .orElseThrow();
      double target = mean + shortfall / (strata - turn);
      long below = Arrays.stream(theirOutputs).filter(value -> value < target).count();
      long equal = Arrays.stream(theirOutputs).filter(value -> value == target).count();
      long pick = below - width / 2 + Math.floorMod(Hashes.of(seed, stratum), width + equal);
      picks[stratum] = (int) Math.max(0, Math.min(ordered.size() - 1, pick));
      shortfall += mean - theirOutputs[picks[stratum]];
    }
    return Arrays.stream(picks).sorted().mapToObj(ordered::get).toList();
  }

  /**
   * Returns the squared distance between the mean of these outputs and the mean output of all rows,
   * in standard deviations.
   */
  private double outputDistance(List<double[]> some) {
    double difference = 0;
    double variance = 0;
    for (int k = 0; k < outputs.get(0).length; k++) {
      int output = k;
      double mean = outputs.stream().mapToDouble(one -> one[output]).average().orElseThrow();
      difference +=
          Math.pow(some.stream().mapToDouble(one -> one[output] - mean).sum() / some.size(), 2);
      variance +=
          outputs.stream().mapToDouble(one -> Math.pow(one[output] - mean, 2)).sum()
              / outputs.size();
    }
    return variance > 0 ? difference / variance : 0;
  }

  /**
   * Returns the squared distance between the rows' mean and the table's mean, in standard
   * deviations. A constant is left out, so that only the features that the rows store are visited.
   */
  private static double distance(List<RowVector> some, ColumnStats table) {
    Map<Integer, Double> means = new TreeMap<>();
    for (RowVector row : some) {
      for (int k = 0; k < row.stored(); k++) {
        means.merge(row.indexAt(k), row.values()[k] / some.size(), Double::sum);
      }
    }
    double sum = 0;
    for (Map.Entry<Integer, Double> feature : means.entrySet()) {
      double mean = table.mean(feature.getKey());
      double scale = table.scale(feature.getKey());
      sum += (Math.pow(feature.getValue() - mean, 2) - mean * mean) / scale / scale;
    }
    return sum;
  }
}
