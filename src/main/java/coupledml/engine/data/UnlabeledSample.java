package coupledml.engine.data;

import java.util.List;

/** A sample of the unlabeled rows for the driver, gathered during the profile. */
public final class UnlabeledSample implements Aggregator<UnlabeledSample> {
  private static final long serialVersionUID = 1L;

  private final DistinctRows rows;

  public UnlabeledSample(int limit, long seed) {
    this.rows = new DistinctRows(limit, seed);
  }

  /** A profile whose labeled and unlabeled samples each hold at most {@code limit} rows. */
  public static ProfilePlan<UnlabeledSample> plan(Folding folding, int limit) {
    return new ProfilePlan<>(folding, limit, () -> new UnlabeledSample(limit, folding.seed()));
  }

  @Override
  public void addUnlabeled(Example example) {
    rows.offer(example, spare -> {});
  }

  @Override
  public void addUnsampled(Example example, int fold) {
    // These rows take part in the passes over all data, not in selection.
  }

  @Override
  public void merge(UnlabeledSample other) {
    rows.merge(other.rows, spare -> {});
  }

  @Override
  public List<Example> unlabeledRows() {
    return rows.mixed(Integer.MAX_VALUE);
  }

  DistinctRows distinct() {
    return rows;
  }

  /** Whether {@link #rows} with this bound gives every unlabeled row's weight. */
  public boolean isComplete(int most) {
    return rows.isComplete(most);
  }

  /** At most this many rows, reweighted to stand for all unlabeled rows. */
  public List<Example> rows(int most, double totalWeight) {
    List<Example> kept = rows.mixed(most);
    return isComplete(most) ? kept : Example.reweighted(kept, totalWeight);
  }
}
