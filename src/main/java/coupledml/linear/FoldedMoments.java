package coupledml.linear;

import coupledml.math.Matrices;
import coupledml.math.Moments;
import coupledml.solve.MomentSum;
import coupledml.solve.MomentTally;
import coupledml.solve.Standardizer;
import coupledml.views.LabeledSample;
import coupledml.views.Survey;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrices of each fold and of all rows, from a survey's moments and its labeled sample.
 */
final class FoldedMoments {
  private final Survey<MomentTally> survey;
  private final LabeledSample sample;
  private final Standardizer standardizer;
  private final boolean placebo;
  private final double[][] unlabeled;
  private final Grams total;

  /**
   * For the placebo, the sample comes with its W shuffled, and the other rows' W loses its
   * covariances.
   */
  FoldedMoments(
      Survey<MomentTally> survey,
      LabeledSample sample,
      Standardizer standardizer,
      boolean placebo) {
    this.survey = survey;
    this.sample = sample;
    this.standardizer = standardizer;
    this.placebo = placebo;
    this.unlabeled = gram(underPlacebo(survey.tally().unlabeled()));
    this.total =
        grams(
            IntStream.range(0, sample.size()).toArray(),
            IntStream.range(0, sample.folds()).toArray());
  }

  Grams total() {
    return total;
  }

  /** The labeled rows of one fold. It is built anew each time, to keep the driver's memory low. */
  Grams fold(int fold) {
    return grams(sample.inFold(fold), new int[] {fold});
  }

  private Grams grams(int[] rows, int[] folds) {
    double[][] paired = gram(moments(rows, folds, true));
    Moments withoutW = moments(rows, folds, false);
    double[][] labeled =
        withoutW == null ? paired : Matrices.sum(paired, 1, gram(withoutW), paired.length);
    return new Grams(labeled, paired, unlabeled, survey.layout().xSize() + 1);
  }

  private @Nullable Moments moments(int[] rows, int[] folds, boolean hasW) {
    MomentSum sum = new MomentSum(survey.layout().xSize(), survey.layout().wSize());
    Arrays.stream(rows)
        .mapToObj(sample.rows()::get)
        .filter(row -> (row.w() != null) == hasW)
        .forEach(sum::add);
    for (int fold : folds) {
      sum.absorb(underPlacebo(survey.tally().unsampled(fold, hasW)));
    }
    return sum.moments();
  }

  private @Nullable Moments underPlacebo(@Nullable Moments moments) {
    int xSize = survey.layout().xSize();
    return placebo && moments != null
        ? moments.decorrelated(xSize, xSize + survey.layout().wSize())
        : moments;
  }

  private double[][] gram(@Nullable Moments moments) {
    int size = standardizer.center().length + 1;
    return moments == null
        ? new double[size][size]
        : moments.gram(standardizer.center(), standardizer.scale());
  }
}
