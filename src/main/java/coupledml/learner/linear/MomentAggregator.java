package coupledml.learner.linear;

import coupledml.engine.data.Aggregator;
import coupledml.engine.data.Example;
import coupledml.engine.data.UnlabeledSample;
import coupledml.math.Moments;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the moments of the unlabeled rows, and for each fold those of the labeled rows that are
 * not in the driver's sample. With q features, each set of moments takes q²/2 doubles. The folds'
 * sets take memory only if there are more labels than the sample holds.
 */
public final class MomentAggregator implements Aggregator<MomentAggregator> {
  private static final long serialVersionUID = 1L;
  // The gain and the tests for a shift need some unlabeled rows, and not only their moments. Every
  // partition returns a sample of this size, so it is kept small.
  private static final int SAMPLED_CELLS = 200_000;
  private static final int FEWEST_SAMPLED = 1000;
  private static final int MOST_SAMPLED = 5000;

  private final UnlabeledSample sample;
  private final MomentSum unlabeled;
  private final MomentSum[] withW;
  private final MomentSum[] withoutW;

  public MomentAggregator(int xSize, int wSize, int folds, long seed) {
    sample =
        new UnlabeledSample(
            Math.max(FEWEST_SAMPLED, Math.min(MOST_SAMPLED, SAMPLED_CELLS / (xSize + wSize))),
            seed);
    unlabeled = new MomentSum(xSize, wSize);
    withW = new MomentSum[Math.max(1, folds)];
    withoutW = new MomentSum[withW.length];
    Arrays.setAll(withW, fold -> new MomentSum(xSize, wSize));
    Arrays.setAll(withoutW, fold -> new MomentSum(xSize, wSize));
  }

  @Override
  public void addUnlabeled(Example example) {
    unlabeled.add(example);
    sample.addUnlabeled(example);
  }

  @Override
  public void addUnsampled(Example example, int fold) {
    (example.w() == null ? withoutW : withW)[fold].add(example);
  }

  @Override
  public void merge(MomentAggregator other) {
    unlabeled.merge(other.unlabeled);
    sample.merge(other.sample);
    for (int fold = 0; fold < withW.length; fold++) {
      withW[fold].merge(other.withW[fold]);
      withoutW[fold].merge(other.withoutW[fold]);
    }
  }

  @Override
  public List<Example> unlabeledRows() {
    return sample.unlabeledRows();
  }

  public @Nullable Moments unlabeled() {
    return unlabeled.moments();
  }

  public @Nullable Moments unsampled(int fold, boolean hasW) {
    return (hasW ? withW : withoutW)[fold].moments();
  }
}
