package coupledml.engine.data;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The rows on the driver, each kind reweighted to stand for all rows of that kind.
 *
 * @param complete whether these are all the training rows
 * @param shuffled whether these are the placebo's rows, so that any others must be shuffled too
 */
public record SampleRows(
    LabeledSample labeled, List<Example> unlabeled, boolean complete, boolean shuffled)
    implements Serializable {

  public static SampleRows of(
      DataProfile<UnlabeledSample> profile, LabeledSample sample, int mostUnlabeled) {
    LabeledSample labeled =
        sample.complete()
            ? sample
            : sample.withRows(Example.reweighted(sample.rows(), profile.labels().weight()));
    return new SampleRows(
        labeled,
        profile.aggregator().rows(mostUnlabeled, profile.unlabeledWeight()).stream()
            .map(profile::cleaned)
            .toList(),
        sample.complete() && profile.aggregator().isComplete(mostUnlabeled),
        false);
  }

  /** With sampled unlabeled rows that lack W after the others, weighted to their true share. */
  public SampleRows plusRowsWithoutPrivileged(DataProfile<?> profile) {
    double share = profile.unlabeledShareWithoutPrivileged();
    if (share == 0 || unlabeled.isEmpty()) {
      return this;
    }
    double weight = unlabeled.stream().mapToDouble(Example::weight).sum() * share / (1 - share);
    List<Example> more = Example.reweighted(profile.rowsWithoutPrivileged(), weight);
    return new SampleRows(
        labeled, Stream.concat(unlabeled.stream(), more.stream()).toList(), complete, shuffled);
  }

  /** Whether unlabeled rows without W train too. */
  public boolean hasGaps() {
    return unlabeled.stream().anyMatch(row -> row.w() == null);
  }

  /**
   * The placebo's rows: W is dealt anew among the labeled and among the unlabeled rows. So is its
   * absence, where that can teach.
   */
  public SampleRows withShuffledPrivileged(long seed) {
    Predicate<Example> dealt = hasGaps() ? row -> true : row -> row.w() != null;
    return new SampleRows(
        labeled.withRows(Example.withShuffledW(labeled.rows(), dealt, seed)),
        Example.withShuffledW(unlabeled, dealt, seed),
        complete,
        true);
  }

  /** Without the unlabeled rows at [from, to), as far as there are any. */
  public SampleRows withoutUnlabeled(int from, int to) {
    return new SampleRows(
        labeled,
        Stream.concat(unlabeled.stream().limit(from), unlabeled.stream().skip(to)).toList(),
        false,
        shuffled);
  }

  /** The rows that train when a fold is held out; labeled ones come first. */
  public List<Example> withoutFold(int fold) {
    return Stream.concat(labeled.outsideFold(fold).stream(), unlabeled.stream()).toList();
  }
}
