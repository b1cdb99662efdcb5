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
 * The rows on the driver, each kind reweighted to stand for all rows of that kind.
 *
 * @param complete whether these are all the training rows
 * @param variant how these differ from the table's rows, so that any others must differ too
 */
public record SampleRows(
    LabeledSample labeled, List<Example> unlabeled, boolean complete, Variant variant)
    implements Serializable {

  /** Which W the rows have: their own, or one that was shuffled among them for the placebo. */
  public enum PrivilegedView {
    REAL,
    SHUFFLED
  }

  /**
   * What was done to a learner's rows.
   *
   * @param withheldFrom where the unlabeled rows that were taken out began, or -1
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
   * For a learner that also trains on rows beyond the sample, such as through their moments: its
   * store of those rows, with the same view of W as these rows have.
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

  /** With sampled unlabeled rows that lack W after the others, weighted to their true share. */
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

  /** Only these rows; the labeled ones keep their folds. */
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

  /** Whether unlabeled rows without W train too. */
  public boolean hasRowsWithoutPrivileged() {
    return unlabeled.stream().anyMatch(row -> row.w() == null);
  }

  /**
   * The placebo's rows: W is dealt anew among the labeled and among the unlabeled rows. So is its
   * absence, where that can teach.
   */
  public SampleRows withShuffledPrivileged(long seed) {
    Predicate<Example> dealt = hasRowsWithoutPrivileged() ? row -> true : row -> row.w() != null;
    return new SampleRows(
        labeled.withRows(Example.withShuffledW(labeled.rows(), dealt, seed)),
        Example.withShuffledW(unlabeled, dealt, seed),
        complete,
        new Variant(PrivilegedView.SHUFFLED, variant.withheldFrom()));
  }

  /** Without the unlabeled rows at [from, to), as far as there are any. */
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
