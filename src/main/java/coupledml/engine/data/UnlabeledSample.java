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
    // These rows are not needed for model selection. They take part in later passes over all the
    // data.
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

  /** Returns whether {@link #rows} with this limit accounts for every unlabeled row. */
  public boolean isComplete(int most) {
    return rows.isComplete(most);
  }

  /** Returns at most {@code most} rows, reweighted to represent all unlabeled rows. */
  public List<Example> rows(int most, double totalWeight) {
    List<Example> kept = rows.mixed(most);
    return isComplete(most) ? kept : Example.reweighted(kept, totalWeight);
  }
}
