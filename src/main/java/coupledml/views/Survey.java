package coupledml.views;

import coupledml.BadInputException;
import coupledml.math.ColumnStats;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.predictor.Fence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What one pass tells of the rows: counts, column statistics, a labeled sample and a learner's
 * tally.
 */
public final class Survey<T extends Tally<T>> {
  public static final int MAX_CLASSES = 100;

  private final Layout layout;
  private final Folding folding;
  private final SurveyTally<T> tally;
  private final double[] featureFills;
  private final List<String> filledFeatures;
  private final Outliers outliers;
  private final ColumnStats features;
  private final ColumnStats privileged;

  Survey(
      Layout layout,
      SurveyPlan<T> plan,
      SurveyTally<T> tally,
      double[] featureFills,
      List<String> filledFeatures,
      Outliers outliers) {
    if (tally.labeled == 0) {
      throw new BadInputException(
          "There are no labeled rows: "
              + Cells.quote(layout.label())
              + " is empty in every row"
              + (tally.weightless > 0 ? " of positive weight" : "")
              + ". Give some rows a label.");
    }
    this.layout = layout;
    this.folding = plan.folding();
    this.tally = tally;
    this.featureFills = featureFills;
    this.filledFeatures = filledFeatures;
    this.outliers = outliers;
    this.features = tally.labeledX.plus(tally.unlabeledX);
    this.privileged = tally.labeledW.plus(tally.unlabeledW);
    requireFiniteVariance(features, layout.featureSlots());
    requireFiniteVariance(privileged, layout.privilegedSlots());
    requireFiniteVariance(tally.labels, List.of(layout.label()));
  }

  /** Surveys rows that are already in memory, without Spark. */
  public static <T extends Tally<T>> Survey<T> of(
      List<Example> rows, Layout layout, SurveyPlan<T> plan) {
    SurveyTally<T> tally = new SurveyTally<>(plan, layout.xSize(), layout.wSize());
    rows.forEach(tally::add);
    return new Survey<>(layout, plan, tally, tally.featureMeans(), List.of(), Outliers.NONE);
  }

  private static void requireFiniteVariance(ColumnStats stats, List<String> names) {
    for (int j = 0; j < stats.size(); j++) {
      if (!(stats.variance(j) < 1e140)) {
        throw new BadInputException(
            "Column "
                + Cells.quote(names.get(j))
                + " holds values too large to square. Rescale it, or mark its outliers as"
                + " missing.");
      }
    }
  }

  public Layout layout() {
    return layout;
  }

  public Folding folding() {
    return folding;
  }

  public T tally() {
    return tally.learner;
  }

  public Summary.Rows rows() {
    return new Summary.Rows(tally.labeled, tally.unlabeled, tally.withoutPrivileged);
  }

  /** X over the rows that train: the labeled ones, and the unlabeled ones that have W. */
  public ColumnStats features() {
    return features;
  }

  public ColumnStats privileged() {
    return privileged;
  }

  /** The variance of a column of (X, W). */
  public double variance(int column) {
    return column < features.size()
        ? features.variance(column)
        : privileged.variance(column - features.size());
  }

  /** X and W over the labeled rows alone. */
  public List<ColumnStats> labeledViews() {
    return List.of(tally.labeledX, tally.labeledW);
  }

  /** X and W over the unlabeled rows that have W. */
  public List<ColumnStats> unlabeledViews() {
    return List.of(tally.unlabeledX, tally.unlabeledW);
  }

  public ColumnStats labels() {
    return tally.labels;
  }

  /** What replaces a NaN in each entry of X. */
  public double[] featureFills() {
    return featureFills;
  }

  /** The ranges that entries of X must keep to, in training and prediction alike. */
  public List<Fence> featureFences() {
    return outliers.features();
  }

  /** A row that the survey sampled, without the rounding noise that the survey then found. */
  public Example cleaned(Example row) {
    return outliers.apply(row);
  }

  /** The rows of each label value, or an incomplete count past {@link #MAX_CLASSES} values. */
  public SortedMap<Double, Long> labelCounts() {
    return Collections.unmodifiableSortedMap(tally.labelCounts);
  }

  /** Whether the labels are 0 and 1. */
  public boolean hasBinaryLabel() {
    return tally.labelCounts.keySet().equals(Set.of(0.0, 1.0));
  }

  /** The paper's n: the weight of the labeled rows that have W. */
  public double labeledWeight() {
    return tally.labeledW.weight();
  }

  /** The paper's m: the weight of the unlabeled rows that have W. */
  public double unlabeledWeight() {
    return tally.unlabeledW.weight();
  }

  /** The unit of the penalty grids, so that rescaling all weights changes nothing. */
  public double meanLabeledWeight() {
    return tally.labels.weight() / tally.labeled;
  }

  /** Why W cannot help with these rows, or null if it can. */
  public @Nullable String whyPrivilegedCannotHelp() {
    if (privileged.weight() == 0) {
      return "no row has a privileged value";
    } else if (tally.unlabeled == 0) {
      return "there are no unlabeled rows, and W reaches the model only through them";
    } else if (unlabeledWeight() == 0) {
      return "no unlabeled row has a privileged value";
    }
    return labeledWeight() == 0 ? "no labeled row has a privileged value" : null;
  }

  /** The labeled sample with its folds, which are balanced by class if {@code stratified}. */
  public LabeledSample sample(boolean stratified) {
    List<DistinctRows.Drawn> drawn = tally.sample.draw(Integer.MAX_VALUE);
    List<Example> rows = drawn.stream().map(one -> cleaned(one.row())).toList();
    boolean complete = rows.size() == tally.labeled;
    int[] foldOf =
        complete
            ? folding.deal(rows, stratified)
            : drawn.stream().mapToInt(folding::byHash).toArray();
    int folds =
        complete ? Arrays.stream(foldOf).max().orElseThrow() + 1 : Math.max(1, folding.folds());
    return new LabeledSample(rows, foldOf, folds, complete, folding.grouped());
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(outliers.firstWarnings());
    List<String> shifted = new ArrayList<>();
    int columns = layout.xSize() + layout.wSize();
    shifted.addAll(Shift.columns(tally.labeledX, tally.unlabeledX, layout.featureSlots(), columns));
    shifted.addAll(
        Shift.columns(tally.labeledW, tally.unlabeledW, layout.privilegedSlots(), columns));
    if (!shifted.isEmpty()) {
      warnings.add(Shift.warning(shifted));
    }
    if (!filledFeatures.isEmpty()) {
      warnings.add(
          "NaN was replaced by the column's mean in "
              + filledFeatures.size()
              + " of the features, among them "
              + Cells.quote(filledFeatures.get(0))
              + ".");
    }
    if (tally.weightless > 0) {
      warnings.add("Rows of weight 0 took no part in training: " + tally.weightless + ".");
    }
    return warnings;
  }
}
