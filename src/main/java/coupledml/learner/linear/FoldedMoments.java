package coupledml.learner.linear;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Standardizer;
import coupledml.math.Matrices;
import coupledml.math.Moments;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrices of each fold and of all rows, built from a profile's moments and its labeled
 * sample.
 */
final class FoldedMoments {
  private final DataProfile<MomentAggregator> profile;
  private final LabeledSample sample;
  private final Standardizer standardizer;
  private final boolean placebo;
  private final double[][] unlabeled;
  private final Grams total;

  /**
   * Builds the matrices. For the placebo, the caller passes a sample whose W is shuffled. The rows
   * outside the sample cannot be shuffled, so the covariances of their W with the other columns are
   * set to zero instead.
   */
  FoldedMoments(
      DataProfile<MomentAggregator> profile,
      LabeledSample sample,
      Standardizer standardizer,
      boolean placebo) {
    this.profile = profile;
    this.sample = sample;
    this.standardizer = standardizer;
    this.placebo = placebo;
    this.unlabeled = standardizer.gram(underPlacebo(profile.aggregator().unlabeled()));
    this.total =
        grams(
            IntStream.range(0, sample.size()).toArray(),
            IntStream.range(0, sample.folds()).toArray());
  }

  Grams total() {
    return total;
  }

  /**
   * Returns the Gram matrices of one fold's labeled rows. They are not cached, to save the driver's
   * memory.
   */
  Grams fold(int fold) {
    return grams(sample.inFold(fold), new int[] {fold});
  }

  private Grams grams(int[] rows, int[] folds) {
    double[][] paired = standardizer.gram(moments(rows, folds, true));
    Moments withoutW = moments(rows, folds, false);
    double[][] labeled =
        withoutW == null
            ? paired
            : Matrices.sum(paired, 1, standardizer.gram(withoutW), paired.length);
    return new Grams(labeled, paired, unlabeled, profile.layout().xSize() + 1);
  }

  private @Nullable Moments moments(int[] rows, int[] folds, boolean hasW) {
    MomentSum sum = new MomentSum(profile.layout().xSize(), profile.layout().wSize());
    Arrays.stream(rows)
        .mapToObj(sample.rows()::get)
        .filter(row -> (row.w() != null) == hasW)
        .forEach(sum::add);
    for (int fold : folds) {
      sum.absorb(underPlacebo(profile.aggregator().unsampled(fold, hasW)));
    }
    return sum.moments();
  }

  private @Nullable Moments underPlacebo(@Nullable Moments moments) {
    int xSize = profile.layout().xSize();
    return placebo && moments != null
        ? moments.decorrelated(xSize, xSize + profile.layout().wSize())
        : moments;
  }
}
