package coupledml.linear;

import coupledml.data.Aggregator;
import coupledml.data.Example;
import coupledml.math.Moments;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The moments that one profile gathers: of the unlabeled rows, and for each fold of the labeled
 * rows that do not reach the driver. With q columns that is q²/2 doubles, times 1 + folds past the
 * sample limit.
 */
public final class MomentAggregator implements Aggregator<MomentAggregator> {
  private static final long serialVersionUID = 1L;

  private final MomentSum unlabeled;
  private final MomentSum[] withW;
  private final MomentSum[] withoutW;

  public MomentAggregator(int xSize, int wSize, int folds) {
    unlabeled = new MomentSum(xSize, wSize);
    withW = new MomentSum[Math.max(1, folds)];
    withoutW = new MomentSum[withW.length];
    Arrays.setAll(withW, fold -> new MomentSum(xSize, wSize));
    Arrays.setAll(withoutW, fold -> new MomentSum(xSize, wSize));
  }

  @Override
  public void addUnlabeled(Example example) {
    unlabeled.add(example);
  }

  @Override
  public void addUnsampled(Example example, int fold) {
    (example.w() == null ? withoutW : withW)[fold].add(example);
  }

  @Override
  public void merge(MomentAggregator other) {
    unlabeled.merge(other.unlabeled);
    for (int fold = 0; fold < withW.length; fold++) {
      withW[fold].merge(other.withW[fold]);
      withoutW[fold].merge(other.withoutW[fold]);
    }
  }

  public @Nullable Moments unlabeled() {
    return unlabeled.moments();
  }

  public @Nullable Moments unsampled(int fold, boolean hasW) {
    return (hasW ? withW : withoutW)[fold].moments();
  }
}
