package coupledml.engine.select;

import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabelRange;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyModels;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.View;
import coupledml.math.ColumnStats;
import coupledml.model.Summary;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a family of models supplies to training: its candidates, their scores on any split of the
 * rows, and their fit on all rows. The methods may be called in any order.
 */
public abstract class Learner {
  private static final int TEACHER_LABELS = 500;

  /**
   * The most unlabeled rows that are withheld from one fit so that the gain can be measured on
   * them.
   */
  private static final int MOST_WITHHELD = 4000;

  private final String name;
  private final DataProfile<?> profile;
  protected final Task task;
  protected final Loss loss;
  protected final LabeledSample sample;

  /**
   * Creates a learner.
   *
   * @param name the value of {@code --learner} that selects it
   */
  protected Learner(String name, DataProfile<?> profile, boolean classifier) {

    this.name = name;
    this.task = TrainingTask.of(profile, classifier);
    this.loss = Loss.of(task);
    profile.requireLabelsThatDiffer();
    this.profile = profile;

    this.sample = profile.sample(task.hasClasses());
  }

  public final String name() {
    return name;
  }

  public final DataProfile<?> profile() {
    return profile;
  }

  public final Task task() {
    return task;
  }

  /**
   * Returns the limits to which a numeric prediction is clipped. A regressor of a 0/1 label gets no
   * upper limit here, because its task clips the probabilities.
   */
  public final LabelRange labelRange() {
    if (task.usesLogOdds()) {
      return LabelRange.ANY;
    }
    return task.hasClasses() ? LabelRange.NON_NEGATIVE : profile.labelRange();
  }

  public final Loss loss() {
    return loss;
  }

  /** Returns the labeled rows that candidates are scored on. */
  public final LabeledSample sample() {
    return sample;
  }

  /**
   * Returns the candidates that compete under a method, or none if the learner lacks that method.
   * Methods other than labeled-only are asked for only when W can help.
   */
  public abstract List<Candidate> candidates(Method method);

  /** Returns the rows on the driver that validation trains on. */
  protected abstract SampleRows validationRows();

  /**
   * Fits each candidate on each split, and returns the results of {@link Split#score}, by candidate
   * and then split. The splits of one call differ only in their folds, so they can share work.
   */
  protected abstract List<List<double[]>> score(List<Candidate> candidates, List<Split> splits);

  /**
   * Lets a learner add its folds' errors on all rows, if it knows those and not only the errors on
   * the sample. By default the scores are returned unchanged.
   */
  protected HeldOutScores overAllRows(
      HeldOutScores sampled, List<Candidate> candidates, List<Split> folds) {
    return sampled;
  }

  /** Scores each sampled row with each candidate, fitted without the labels of that row's fold. */
  public final HeldOutScores validate(List<Candidate> candidates) {
    Validation validation = new Validation(this);
    return validation.heldOut(candidates, validation.rows());
  }

  /**
   * Returns the teachers against which the gain is measured, or empty if none can be fitted. By
   * default they are stacks of the auto learner's base models. A learner overrides this if it has
   * cheaper teachers, or has fitted some already.
   */
  protected Optional<Teachers> teachers(Method method) {
    Layout layout = profile.layout();
    int columns = layout.xSize() + layout.wSize();
    if (columns > ColumnStats.NARROW) {
      return Optional.empty();
    }
    long seed = profile.folding().seed();
    Features features =
        Features.of(
            Stream.concat(
                    sample.rows().stream().limit(TEACHER_LABELS),
                    profile.unlabeledRows().stream().limit(2 * TEACHER_LABELS))
                .toList(),
            layout);
    Set<Family> families =
        columns > FamilyModels.MAX_COLUMNS
            ? EnumSet.of(Family.FOREST, Family.BOOSTED)
            : EnumSet.allOf(Family.class);
    return Teachers.of(
        new FamilyModels(View.X_AND_W, features, task, families, false, seed),
        sample,
        TEACHER_LABELS,
        task,
        seed);
  }

  /**
   * Returns how many fifths of the sampled unlabeled rows the gain is measured on. Each fifth costs
   * one more fit, from which it is withheld.
   */
  protected int testFifths() {
    return 1;
  }

  final int testFifth() {
    return Math.min(MOST_WITHHELD, profile.unlabeledRows().size() / 5);
  }

  /**
   * Returns the unlabeled rows on which the gain is measured. They are the last rows of the sample,
   * so a learner that validates on only the first rows never trains on them.
   */
  final List<Example> testRows() {
    List<Example> sampled = profile.unlabeledRows();
    return sampled.subList(sampled.size() - testFifths() * testFifth(), sampled.size());
  }

  /**
   * Removes the rows on which the gain is measured. This is for a part of the model that is fitted
   * once and then shared by every split.
   */
  protected final SampleRows withoutTestRows(SampleRows rows) {
    int end = profile.unlabeledRows().size();
    return rows.withoutUnlabeled(end - testRows().size(), end);
  }

  /**
   * Returns how many labeled rows, and how many unlabeled rows, each fold's fit predicts for {@link
   * Extrapolation}.
   */
  protected int watchedRows() {
    return 1000;
  }

  /**
   * Returns whether the coupled model follows its teacher without being weighed against the
   * labeled-only model on held-out labels. If so, training falls back on the labeled-only model
   * when those labels contradict the teacher.
   */
  public boolean trustsItsTeacher() {
    return false;
  }

  /** Returns whether the model learns from unlabeled rows, so that a fault in them can reach it. */
  public boolean learnsFromUnlabeledRows() {
    return true;
  }

  /**
   * For a learner whose model imitates a blend, returns a candidate that stands for the blend
   * itself. That candidate can be scored, but not passed to {@link #fit}.
   */
  public Optional<Candidate> fullBlendOf(Candidate candidate) {
    return Optional.empty();
  }

  /** Returns the limits beyond which the saved model treats a value of X as an outlier. */
  public List<Fence> fences() {
    return profile.featureFences();
  }

  /** Fits the chosen candidates on all rows, as one predictor. */
  public abstract Fit fit(List<Weighted> chosen);

  /** Pairs each feature's effect with its name, as {@link Fit#reliance} needs them. */
  public static List<Summary.Reliance> byFeature(double[] effects, Layout layout) {
    return IntStream.range(0, effects.length)
        .mapToObj(j -> new Summary.Reliance(layout.featureNames().get(j), effects[j]))
        .toList();
  }

  /** Returns the reason why W cannot help this learner on these rows, or null if it can. */
  public @Nullable String whyPrivilegedCannotHelp(DataProfile<?> profile) {
    return profile.whyPrivilegedCannotHelp();
  }

  /**
   * A blend of candidates, fitted on all rows.
   *
   * @param chosen the candidates, with any setting that only the fit could determine
   * @param reliance how much f relies on each part of X
   * @param relianceMeasure a sentence that says how the reliance was measured
   * @param details numbers, strings, lists and maps for the summary
   * @param backtest null unless the learner tested the model on the latest labels
   * @param spread a function of X, in any unit, that is large where the model's errors are likely
   *     to be large; null if the learner has none
   */
  public record Fit(
      Predictor predictor,
      List<Weighted> chosen,
      List<Summary.Reliance> reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<Finding> warnings,
      @Nullable Backtest backtest,
      @Nullable Predictor spread) {
    public Fit(
        Predictor predictor,
        List<Weighted> chosen,
        List<Summary.Reliance> reliance,
        String relianceMeasure,
        Map<String, Object> details,
        List<Finding> warnings) {
      this(predictor, chosen, reliance, relianceMeasure, details, warnings, null, null);
    }

    public Fit with(@Nullable Backtest backtest, @Nullable Predictor spread) {
      return new Fit(
          predictor, chosen, reliance, relianceMeasure, details, warnings, backtest, spread);
    }
  }
}
