package coupledml.solve;

import coupledml.views.Example;
import coupledml.views.Folding;
import coupledml.views.SurveyPlan;
import coupledml.views.Tally;
import java.util.List;
import java.util.TreeMap;

/**
 * The distinct unlabeled rows with the smallest hashes. Copies of a row pool their weight, so that
 * a table of few distinct rows is kept whole and none of them crowds out the rest.
 */
public final class UnlabeledSample implements Tally<UnlabeledSample> {
  private static final long serialVersionUID = 1L;

  private final int limit;
  private final long seed;
  private final TreeMap<Long, Example> rows = new TreeMap<>();
  private long cutoff = Long.MAX_VALUE;
  private boolean complete = true;

  public UnlabeledSample(int limit, long seed) {
    this.limit = limit;
    this.seed = seed;
  }

  /** A survey whose labeled and unlabeled samples each hold at most {@code limit} rows. */
  public static SurveyPlan<UnlabeledSample> plan(Folding folding, int limit) {
    return new SurveyPlan<>(folding, limit, () -> new UnlabeledSample(limit, folding.seed()));
  }

  @Override
  public void addUnlabeled(Example example) {
    offer(example.key(seed), example);
  }

  private void offer(long key, Example example) {
    if (key > cutoff) {
      return;
    }
    rows.merge(key, example, (kept, copy) -> kept.withWeight(kept.weight() + copy.weight()));
    if (rows.size() > limit) {
      rows.pollLastEntry();
      cutoff = rows.lastKey();
      complete = false;
    }
  }

  @Override
  public void addUnsampled(Example example, int fold) {
    // These rows take part in the passes over all data, not in selection.
  }

  @Override
  public void merge(UnlabeledSample other) {
    complete &= other.complete;
    other.rows.forEach(this::offer);
  }

  /** Whether {@link #rows} with this bound gives every unlabeled row. */
  public boolean isComplete(int most) {
    return complete && rows.size() <= most;
  }

  /** At most this many rows, reweighted to stand for all unlabeled rows. */
  public List<Example> rows(int most, double totalWeight) {
    List<Example> kept = rows.values().stream().limit(most).toList();
    return isComplete(most) ? kept : Example.reweighted(kept, totalWeight);
  }
}
