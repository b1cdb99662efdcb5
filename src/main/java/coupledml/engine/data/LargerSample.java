package coupledml.engine.data;

import coupledml.cluster.Passes;
import java.util.List;

/**
 * Draws a larger sample than the profile keeps, in one more pass over the data. The profile's
 * samples give an estimate of the largest hash that will be kept, so each partition returns only
 * the rows below it.
 */
public final class LargerSample {
  private LargerSample() {}

  /**
   * Draws at most {@code mostLabeled} labeled and {@code mostUnlabeled} unlabeled distinct rows,
   * with their original weights. If {@code known} already holds all the labeled rows, they keep
   * their folds.
   */
  public static SampleRows of(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      LabeledSample known,
      int mostLabeled,
      int mostUnlabeled) {
    long seed = profile.folding().seed();
    long labeledCutoff =
        known.complete() ? Long.MIN_VALUE : profile.distinctLabeled().cutoffFor(mostLabeled);
    long unlabeledCutoff = profile.aggregator().distinct().cutoffFor(mostUnlabeled);
    DistinctRows[] samples =
        Passes.aggregate(
            data.examples().filter(row -> row.isLabeled() || row.w() != null),
            () ->
                new DistinctRows[] {
                  DistinctRows.below(labeledCutoff, mostLabeled, seed),
                  DistinctRows.below(unlabeledCutoff, mostUnlabeled, seed)
                },
            (both, row) -> both[row.isLabeled() ? 0 : 1].offer(row, spare -> {}),
            (a, b) -> {
              a[0].merge(b[0], spare -> {});
              a[1].merge(b[1], spare -> {});
              return a;
            },
            data.aggregationDepth());
    List<DistinctRows.Drawn> labeled = profile.withCopiesGrouped(samples[0].draw(mostLabeled));
    return new SampleRows(
        known.complete()
            ? known
            : new LabeledSample(
                labeled.stream().map(DistinctRows.Drawn::row).toList(),
                labeled.stream().mapToInt(profile.folding()::byHash).toArray(),
                known.folds(),
                labeled.size() == profile.rows().labeled(),
                known.grouped()),
        samples[1].mixed(mostUnlabeled),
        false);
  }
}
