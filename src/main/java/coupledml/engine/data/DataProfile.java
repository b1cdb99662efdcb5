package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.predictor.Fence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The result of the profiling pass over the training rows: row counts, column statistics, a sample
 * of the labeled rows, and whatever the learner's aggregator collected.
 */
public class DataProfile<T extends Aggregator<T>> {
  public static final int MAX_CLASSES = 100;

  private static final double FAR_DEVIATIONS = 20;

  private final Layout layout;
  private final Folding folding;
  private final ProfileAggregator<T> aggregator;
  private final double[] featureFills;
  private final List<String> filledFeatures;
  private final Outliers outliers;
  private final ColumnStats features;
  private final ColumnStats privileged;
  private @Nullable List<Example> unlabeledRows;

  DataProfile(
      Layout layout,
      ProfilePlan<T> plan,
      ProfileAggregator<T> aggregator,
      double[] featureFills,
      List<String> filledFeatures,
      Outliers outliers) {
    if (aggregator.labeled == 0) {
      throw new BadInputException(
          "There are no labeled rows: "
              + Cells.quote(layout.label())
              + " is empty in every row"
              + (aggregator.weightless > 0 ? " of positive weight" : "")
              + ". Give some rows a label.");
    }
    this.layout = layout;
    this.folding = plan.folding();
    this.aggregator = aggregator;
    this.featureFills = featureFills;
    this.filledFeatures = filledFeatures;
    this.outliers = outliers;
    this.features = aggregator.labeledX.plus(aggregator.unlabeledX);
    this.privileged = aggregator.labeledW.plus(aggregator.unlabeledW);
    requireFiniteVariance(features, layout.featureNames());
    requireFiniteVariance(privileged, layout.privilegedNames());
    requireFiniteVariance(aggregator.labels, List.of(layout.label()));
  }

  /** Profiles rows that are already in memory, without Spark. */
  public static <T extends Aggregator<T>> DataProfile<T> of(
      List<Example> rows, Layout layout, ProfilePlan<T> plan) {
    ProfileAggregator<T> aggregator = new ProfileAggregator<>(plan, layout.xSize(), layout.wSize());
    rows.forEach(aggregator::add);
    return new DataProfile<>(
        layout, plan, aggregator, aggregator.featureMeans(), List.of(), Outliers.NONE);
  }

  private static void requireFiniteVariance(ColumnStats stats, List<String> names) {
    for (int j = 0; j < stats.size(); j++) {
      if (!(stats.variance(j) < 1e140)) {
        throw new BadInputException(
            "Column "
                + Cells.quote(names.get(j))
                + " holds values so large that their squares overflow. Rescale it, or mark its"
                + " outliers as missing.");
      }
    }
  }

  public Layout layout() {
    return layout;
  }

  public Folding folding() {
    return folding;
  }

  public T aggregator() {
    return aggregator.learner;
  }

  public Summary.Rows rows() {
    return new Summary.Rows(aggregator.labeled, aggregator.unlabeled, aggregator.withoutPrivileged);
  }

  /**
   * Returns the statistics of X over the training rows, which are the labeled rows and the
   * unlabeled rows that have W.
   */
  public ColumnStats features() {
    return features;
  }

  public ColumnStats privileged() {
    return privileged;
  }

  /** Returns the variance of one column, indexed over X followed by W. */
  public double variance(int column) {
    return column < features.size()
        ? features.variance(column)
        : privileged.variance(column - features.size());
  }

  /** Returns the statistics of X and of W over the labeled rows. */
  public List<ColumnStats> labeledViews() {
    return List.of(aggregator.labeledX, aggregator.labeledW);
  }

  /** Returns the statistics of X and of W over the unlabeled rows that have W. */
  public List<ColumnStats> unlabeledViews() {
    return List.of(aggregator.unlabeledX, aggregator.unlabeledW);
  }

  public ColumnStats labels() {
    return aggregator.labels;
  }

  /** Returns, for each feature of X, the value that replaces NaN. */
  public double[] featureFills() {
    return featureFills;
  }

  /**
   * Returns the allowed ranges of the features of X. They apply both in training and in prediction.
   */
  public List<Fence> featureFences() {
    return outliers.features();
  }

  /** Returns the allowed ranges of the features of W. */
  public List<Fence> privilegedFences() {
    return outliers.privileged();
  }

  public SegmentCounts counts() {
    return aggregator.counts;
  }

  /**
   * Cleans a sampled row. The sample was drawn before the profile knew which columns are constant
   * apart from rounding noise, so its rows still have that noise.
   */
  public Example cleaned(Example row) {
    return outliers.apply(row);
  }

  /**
   * Returns the number of rows with each label value. The counts are incomplete if there are more
   * than {@link #MAX_CLASSES} values.
   */
  public SortedMap<Double, Long> labelCounts() {
    return Collections.unmodifiableSortedMap(aggregator.labelCounts);
  }

  /**
   * Throws if there are several labeled rows and all have the same label, since only a constant
   * could be learned from them.
   */
  public void requireLabelsThatDiffer() {
    double value = aggregator.labelCounts.firstKey();
    if (aggregator.labeled > 1 && aggregator.labelCounts.size() == 1) {
      String kind = value == 0 || value == 1 ? "class" : "value";
      throw new BadInputException(
          "Every labeled row has the %s %s in %s. Label some rows of another %s."
              .formatted(
                  kind, Cells.quote(Numbers.format(value)), Cells.quote(layout.label()), kind));
    }
  }

  public LabelRange labelRange() {
    if (aggregator.negativeLabel) {
      return LabelRange.ANY;
    }
    return aggregator.labelAboveOne ? LabelRange.NON_NEGATIVE : LabelRange.SHARE;
  }

  /** Whether the labels are 0 and 1. */
  public boolean hasBinaryLabel() {
    return aggregator.labelCounts.keySet().equals(Set.of(0.0, 1.0));
  }

  /** The paper's n: the weight of the labeled rows that have W. */
  public double labeledWeight() {
    return aggregator.labeledW.weight();
  }

  /** The paper's m: the weight of the unlabeled rows that have W. */
  public double unlabeledWeight() {
    return aggregator.unlabeledW.weight();
  }

  /**
   * Returns the mean weight of a labeled row. The penalty grids are multiples of it, so rescaling
   * all weights does not change the model.
   */
  public double meanLabeledWeight() {
    return aggregator.labels.weight() / aggregator.labeled;
  }

  /** Why W cannot help with these rows, or null if it can. */
  public @Nullable String whyPrivilegedCannotHelp() {
    if (privileged.weight() == 0) {
      return "no row has a privileged value";
    } else if (aggregator.unlabeled == 0) {
      return "there are no unlabeled rows, and the model learns from privileged columns only"
          + " through such rows";
    } else if (unlabeledWeight() == 0) {
      return "no unlabeled row has a privileged value";
    }
    return labeledWeight() == 0 ? "no labeled row has a privileged value" : null;
  }

  /** The labeled sample with its folds, which are balanced by class if {@code stratified}. */
  public LabeledSample sample(boolean stratified) {
    List<DistinctRows.Drawn> drawn = withCopiesGrouped(aggregator.sample.draw(Integer.MAX_VALUE));
    List<Example> rows = drawn.stream().map(DistinctRows.Drawn::row).toList();
    boolean complete = rows.size() == aggregator.labeled;
    int[] foldOf =
        complete
            ? folding.deal(rows, stratified)
            : drawn.stream().mapToInt(folding::byHash).toArray();
    int folds =
        complete ? Arrays.stream(foldOf).max().orElseThrow() + 1 : Math.max(1, folding.folds());
    return new LabeledSample(rows, foldOf, folds, complete, folding.grouped());
  }

  /**
   * Cleans the sampled labeled rows. If the user gave no group column, it also groups duplicate
   * rows.
   */
  List<DistinctRows.Drawn> withCopiesGrouped(List<DistinctRows.Drawn> drawn) {
    List<Example> clean = drawn.stream().map(one -> cleaned(one.row())).toList();
    List<Example> rows = folding.grouped() ? clean : Copies.grouped(clean, this::unlabeledRows);
    return IntStream.range(0, rows.size())
        .mapToObj(
            i -> new DistinctRows.Drawn(rows.get(i), drawn.get(i).hash(), drawn.get(i).copy()))
        .toList();
  }

  /**
   * Returns the sampled unlabeled rows. Learners draw samples of different sizes, but all of those
   * samples begin with the same rows.
   */
  public List<Example> unlabeledRows() {
    if (unlabeledRows == null) {
      unlabeledRows = aggregator().unlabeledRows().stream().map(this::cleaned).toList();
    }
    return unlabeledRows;
  }

  /**
   * Returns a sample of the unlabeled rows that have no W, reweighted to represent all such rows.
   * Outlier detection skips rows without W, so rows with an extreme value are left out here.
   */
  public List<Example> rowsWithoutPrivileged() {

    return aggregator
        .unlabeledWithoutW
        .rows(Integer.MAX_VALUE, aggregator.unlabeledWeightWithoutW)
        .stream()
        .map(this::cleaned)
        .filter(row -> isPlausible(row.x()))
        .toList();
  }

  private boolean isPlausible(RowVector x) {
    return IntStream.range(0, x.stored())
        .allMatch(
            k -> {
              int j = x.indexAt(k);
              // A rare indicator or text term lies many standard deviations from its mean without
              // being an outlier, so any value from 0 to 1 is accepted.
              return Math.abs(x.values()[k] - 0.5) <= 0.5
                  || Math.abs(x.values()[k] - features.mean(j))
                      < FAR_DEVIATIONS * features.scale(j);
            });
  }

  /** The share of the unlabeled rows' weight that is on rows without W. */
  public double unlabeledShareWithoutPrivileged() {
    double without = aggregator.unlabeledWeightWithoutW;
    return without == 0 ? 0 : (float) (without / (without + unlabeledWeight()));
  }

  DistinctRows distinctLabeled() {
    return aggregator.sample;
  }

  public List<Finding> warnings() {
    List<Finding> warnings = new ArrayList<>(outliers.firstWarnings());

    if (!filledFeatures.isEmpty()) {
      warnings.add(
          Finding.text(
              "NaN was replaced by the column's mean in "
                  + filledFeatures.size()
                  + " of the features, among them "
                  + Cells.quote(filledFeatures.get(0))
                  + "."));
    }
    if (aggregator.weightless > 0) {
      warnings.add(
          Finding.text(
              aggregator.weightless
                  + (aggregator.weightless == 1 ? " row has" : " rows have")
                  + " a weight of 0, and took no part in training."));
    }
    return warnings;
  }
}
