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
 * What a model family supplies: its candidates, their scores on any split, and their fit on all
 * rows. The calls may come in any order.
 */
public abstract class Learner {
  private static final int TEACHER_LABELS = 500;

  /** The most unlabeled rows that one fit goes without, in order to score them. */
  private static final int MOST_WITHHELD = 4000;

  private final String name;
  private final DataProfile<?> profile;
  protected final Task task;
  protected final Loss loss;
  protected final LabeledSample sample;

  /** A learner under its name on the command line, for numbers or for classes. */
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

  /** The limits of a numeric prediction. Probabilities are kept below 1 by their task. */
  public final LabelRange labelRange() {
    if (task.usesLogOdds()) {
      return LabelRange.ANY;
    }
    return task.hasClasses() ? LabelRange.NON_NEGATIVE : profile.labelRange();
  }

  public final Loss loss() {
    return loss;
  }

  /** The labeled rows that candidates are scored on. */
  public final LabeledSample sample() {
    return sample;
  }

  /**
   * The candidates that compete under a method. Other methods than labeled-only are asked for only
   * when W can help. A learner with no Two-Stage form returns none for it.
   */
  public abstract List<Candidate> candidates(Method method);

  /** The rows on the driver that validation trains on. */
  protected abstract SampleRows validationRows();

  /**
   * Fits each candidate on each split, and returns its {@link Split#score}s, by candidate and then
   * split. The splits of one call differ only in their folds, so they can share work.
   */
  protected abstract List<List<double[]>> score(List<Candidate> candidates, List<Split> splits);

  /** A learner that knows its folds' errors on all rows, and not only on the sample, adds them. */
  protected HeldOutScores overAllRows(
      HeldOutScores sampled, List<Candidate> candidates, List<Split> folds) {
    return sampled;
  }

  /** Scores each sampled row by each candidate, fitted without the labels of that row's fold. */
  public final HeldOutScores validate(List<Candidate> candidates) {
    Validation validation = new Validation(this);
    return validation.heldOut(candidates, validation.rows());
  }

  /**
   * The verdict's teachers; empty where none can be fitted. A learner may have cheaper ones, or
   * have them already.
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
   * How many fifths of the sampled unlabeled rows measure the gain. Each costs one fit without it.
   */
  protected int testFifths() {
    return 1;
  }

  final int testFifth() {
    return Math.min(MOST_WITHHELD, profile.unlabeledRows().size() / 5);
  }

  /**
   * The unlabeled rows on which the gain is measured. They are the last of the sample, which a
   * learner that validates on fewer never sees.
   */
  final List<Example> testRows() {
    List<Example> sampled = profile.unlabeledRows();
    return sampled.subList(sampled.size() - testFifths() * testFifth(), sampled.size());
  }

  /** The rows for a part of the model that is fitted once and then serves every split. */
  protected final SampleRows withoutTestRows(SampleRows rows) {
    int end = profile.unlabeledRows().size();
    return rows.withoutUnlabeled(end - testRows().size(), end);
  }

  /** How many rows of each kind every fold's fit scores, for {@link Extrapolation}. */
  protected int watchedRows() {
    return 1000;
  }

  /**
   * Whether the coupled model follows its teacher, where other learners weigh it against
   * labeled-only by held-out labels. It then gives way to labeled-only if those contradict it.
   */
  public boolean trustsItsTeacher() {
    return false;
  }

  /** Whether a fault in the unlabeled rows can reach the model. */
  public boolean learnsFromUnlabeledRows() {
    return true;
  }

  /**
   * For a learner that copies a blend into a model that can be read: the candidate that stands for
   * the blend itself, which can be scored but not fitted.
   */
  public Optional<Candidate> fullBlendOf(Candidate candidate) {
    return Optional.empty();
  }

  /** The fences that the saved model applies to X. */
  public List<Fence> fences() {
    return profile.featureFences();
  }

  /** Fits the chosen candidates on all rows, as one predictor. */
  public abstract Fit fit(List<Weighted> chosen);

  /** The reliance on each feature of X, for {@link Fit}. */
  public static List<Summary.Reliance> byFeature(double[] effects, Layout layout) {
    return IntStream.range(0, effects.length)
        .mapToObj(j -> new Summary.Reliance(layout.featureNames().get(j), effects[j]))
        .toList();
  }

  /** Why W cannot help this learner on these rows, or null if it can. */
  public @Nullable String whyPrivilegedCannotHelp(DataProfile<?> profile) {
    return profile.whyPrivilegedCannotHelp();
  }

  /**
   * A fitted blend.
   *
   * @param chosen the candidates, with any setting that only the fit could determine
   * @param reliance how much f relies on each part of X
   * @param relianceMeasure what those numbers measure, as a sentence
   * @param details numbers, strings, lists and maps for the summary
   * @param backtest null unless the learner split its rows in time
   * @param spread how much X leaves open of each row's label, in any unit; null if the learner
   *     cannot tell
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
