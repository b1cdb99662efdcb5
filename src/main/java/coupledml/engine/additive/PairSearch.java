package coupledml.engine.additive;

import coupledml.math.Blas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the pairs of columns whose interaction tables best explain a model's residuals. */
final class PairSearch {
  /** After the first search, only this many of the best pairs are scored again. */
  private static final int SHORTLIST = 40;

  private record Pair(BinnedInput first, BinnedInput second) {}

  private record Scored(Pair pair, double gain) {}

  private final int realRows;
  private List<Pair> remaining = new ArrayList<>();

  PairSearch(List<BinnedInput> inputs, int realRows) {
    this.realRows = realRows;
    for (int a = 0; a < inputs.size(); a++) {
      for (int b = a + 1; b < inputs.size(); b++) {
        remaining.add(new Pair(inputs.get(a), inputs.get(b)));
      }
    }
  }

  /**
   * Returns the best pair that has not been returned yet, if it lowers the mean deviance by more
   * than {@code leastGain}.
   */
  Optional<TermFit> next(Backfitting model, double leastGain) {
    List<TermFit.Quadratic> losses =
        IntStream.range(0, model.outputs()).mapToObj(model::quadratic).toList();
    double[] noise = losses.stream().mapToDouble(PairSearch::gainByChance).toArray();
    List<Scored> best =
        remaining.stream()
            .map(pair -> new Scored(pair, gain(pair, losses, noise)))
            .sorted(Comparator.comparingDouble(scored -> -scored.gain))
            .limit(SHORTLIST)
            .toList();
    if (best.isEmpty() || best.get(0).gain <= leastGain) {
      return Optional.empty();
    }
    remaining = best.stream().skip(1).map(Scored::pair).toList();
    Pair pair = best.get(0).pair;
    return Optional.of(new PairFit(pair.first, pair.second, realRows, model.outputs()));
  }

  /** Returns the expected gain of one cell if the residuals are unrelated to its columns. */
  private static double gainByChance(TermFit.Quadratic loss) {
    double[] residuals = loss.residuals();
    return Blas.dot(residuals, residuals) / Arrays.stream(loss.curvatures()).sum();
  }

  private static double gain(Pair pair, List<TermFit.Quadratic> losses, double[] noise) {
    byte[] first = pair.first.bins();
    byte[] second = pair.second.bins();
    int width = pair.second.side().bins();
    double gain = 0;
    for (int k = 0; k < noise.length; k++) {
      TermFit.Quadratic loss = losses.get(k);
      double[] residuals = loss.residuals();
      double[] curvatures = loss.curvatures();
      double[] sums = new double[pair.first.side().bins() * width];
      double[] weights = new double[sums.length];
      for (int i = 0; i < first.length; i++) {
        int cell = first[i] * width + second[i];
        sums[cell] += residuals[i];
        weights[cell] += curvatures[i];
      }
      for (int cell = 0; cell < sums.length; cell++) {
        // As in Mallows's Cp, the gain by chance is subtracted twice: it is not a real gain on
        // these rows, and it is a loss on new rows.
        gain +=
            (sums[cell] * sums[cell] - 2 * noise[k] * weights[cell])
                / (weights[cell] + PairFit.RIDGE * loss.typicalCurvature());
      }
    }
    return gain / first.length;
  }
}
