package coupledml.engine.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sample of training rows on the driver. The labeled rows are reweighted to represent all
 * labeled rows, and the unlabeled rows to represent all unlabeled rows.
 *
 * @param complete whether these are all the training rows
 * @param variant how these rows were altered. A learner that also trains on rows outside the sample
 *     must alter those in the same way.
 */
public record SampleRows(
    LabeledSample labeled, List<Example> unlabeled, boolean complete, Variant variant)
    implements Serializable {

  /** Whether the rows have their real W, or a W that was shuffled among them for the placebo. */
  public enum PrivilegedView {
    REAL,
    SHUFFLED
  }

  /**
   * How the rows were altered for an experiment such as the placebo.
   *
   * @param withheldFrom the position of the first unlabeled row that was removed, or -1 if none was
   */
  public record Variant(PrivilegedView view, int withheldFrom) implements Serializable {
    public static final Variant REAL = new Variant(PrivilegedView.REAL, -1);
  }

  public SampleRows(LabeledSample labeled, List<Example> unlabeled, boolean complete) {
    this(labeled, unlabeled, complete, Variant.REAL);
  }

  public PrivilegedView privilegedView() {
    return variant.view();
  }

  /**
   * Calls {@code real} or {@code shuffled}, whichever matches the W of these rows. It is for
   * learners that also train on rows outside the sample, for example through their moments.
   */
  public <T> T withSameView(Supplier<T> real, Supplier<T> shuffled) {
    return (privilegedView() == PrivilegedView.REAL ? real : shuffled).get();
  }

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
        sample.complete() && profile.aggregator().isComplete(mostUnlabeled));
  }

  /**
   * Appends a sample of the unlabeled rows that have no W, weighted to their share of the table.
   */
  public SampleRows plusRowsWithoutPrivileged(DataProfile<?> profile) {
    double share = profile.unlabeledShareWithoutPrivileged();
    if (share == 0 || unlabeled.isEmpty()) {
      return this;
    }
    double weight = unlabeled.stream().mapToDouble(Example::weight).sum() * share / (1 - share);
    List<Example> more = Example.reweighted(profile.rowsWithoutPrivileged(), weight);
    return new SampleRows(
        labeled, Stream.concat(unlabeled.stream(), more.stream()).toList(), complete, variant);
  }

  /** Keeps only the rows that match. Labeled rows keep their folds. */
  public SampleRows where(Predicate<Example> kept) {
    int[] places =
        IntStream.range(0, labeled.size()).filter(i -> kept.test(labeled.rows().get(i))).toArray();
    return new SampleRows(
        new LabeledSample(
            Arrays.stream(places).mapToObj(labeled.rows()::get).toList(),
            Arrays.stream(places).map(i -> labeled.foldOf()[i]).toArray(),
            labeled.folds(),
            false,
            labeled.grouped()),
        unlabeled.stream().filter(kept).toList(),
        false,
        variant);
  }

  /** The same rows in another encoding. */
  public SampleRows map(UnaryOperator<Example> encode) {
    return new SampleRows(
        labeled.withRows(labeled.rows().stream().map(encode).toList()),
        unlabeled.stream().map(encode).toList(),
        complete,
        variant);
  }

  /** Returns whether the sample includes unlabeled rows that have no W. */
  public boolean hasRowsWithoutPrivileged() {
    return unlabeled.stream().anyMatch(row -> row.w() == null);
  }

  /**
   * Returns the rows for the placebo, with W shuffled among the labeled rows and, separately, among
   * the unlabeled rows. If unlabeled rows without W take part in training, the absence of W is
   * shuffled too, since it can carry information.
   */
  public SampleRows withShuffledPrivileged(long seed) {
    Predicate<Example> dealt = hasRowsWithoutPrivileged() ? row -> true : row -> row.w() != null;
    return new SampleRows(
        labeled.withRows(Example.withShuffledW(labeled.rows(), dealt, seed)),
        Example.withShuffledW(unlabeled, dealt, seed),
        complete,
        new Variant(PrivilegedView.SHUFFLED, variant.withheldFrom()));
  }

  /** Removes the unlabeled rows at positions [from, to). The range may extend past the last row. */
  public SampleRows withoutUnlabeled(int from, int to) {
    return new SampleRows(
        labeled,
        Stream.concat(unlabeled.stream().limit(from), unlabeled.stream().skip(to)).toList(),
        false,
        new Variant(privilegedView(), from));
  }

  /** The rows that train when a fold is held out; labeled ones come first. */
  public List<Example> withoutFold(int fold) {
    return Stream.concat(labeled.outsideFold(fold).stream(), unlabeled.stream()).toList();
  }
}
