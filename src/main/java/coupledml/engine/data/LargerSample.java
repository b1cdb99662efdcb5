package coupledml.engine.data;

import coupledml.cluster.Passes;
import java.util.List;

/**
 * Draws more rows than a profile keeps, in one more pass. The profile's samples tell which hashes
 * will be kept, so each partition returns only its share.
 */
public final class LargerSample {
  private LargerSample() {}

  /**
   * At most so many distinct rows of each kind, with their own weights. The labeled ones of a
   * complete sample keep their folds.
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
