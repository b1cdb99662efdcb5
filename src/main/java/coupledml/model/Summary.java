package coupledml.model;

import coupledml.model.format.Json;
import coupledml.model.report.SummaryBuilder;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The summary of a training run, with the same content as {@code report.json}. The comparison
 * ({@code heldOut}, {@code gain} and {@code verdict}) is null when validation was skipped.
 *
 * @param generator the release that trained the model
 * @param learner the learner's name on the command line
 * @param method {@code coupled}, {@code labeledOnly}, {@code twoStage} or {@code distillation}
 * @param label the label column
 * @param rows how many rows of each kind there were
 * @param features the columns of X
 * @param privileged the columns of W
 * @param metric {@code mse}, or {@code brier} for classes
 * @param folds how many folds held labeled rows
 * @param heldOut the error of each method on rows that were used neither to fit it nor to choose
 *     its settings
 * @param gain the labeled-only model's error minus the trained model's error, on held-out rows
 * @param verdict {@code helped}, {@code unclear} or {@code did-not-help}
 * @param explanation the verdict as a sentence
 * @param chosen the candidates that make up the model
 * @param path the held-out error at each λ
 * @param predictions held-out predictions beside labels: up to 400 rows, or up to ten bins for
 *     classes
 * @param reliance up to 30 features of X on which the model relies most
 * @param relianceMeasure a sentence that says what the effects in {@code reliance} measure
 * @param details what only this learner reports
 * @param warnings what to know before trusting the model
 * @param job what the command line adds; null for a stage in a Pipeline
 * @param placeboGain the same gain for the training with W shuffled
 * @param scope a sentence or two on which rows the gain and the held-out errors apply to
 * @param privilegedImportance each privileged column's importance to the teacher, largest first
 * @param quality how good the model is: {@code rmse}, {@code mae} and {@code r2} for a number,
 *     {@code accuracy}, {@code logLoss} and {@code auc} for classes, and for two classes also
 *     {@code precision} and {@code recall}. A regression on a 0/1 label has them all. It is empty
 *     without validation.
 * @param thresholds for two classes, the precision, recall and share of flagged rows at each
 *     probability threshold
 * @param teacherGain how much lower the teacher's error is with W than without it
 * @param teacherShare that gain as a share of the error without W
 * @param plots the data behind the report's plots; null for a model of an earlier release
 * @param sections every other key of {@code report.json}, with its value as maps, lists and numbers
 */
public record Summary(
    String generator,
    String learner,
    String method,
    String label,
    Rows rows,
    List<String> features,
    List<String> privileged,
    String metric,
    int folds,
    @Nullable HeldOut heldOut,
    @Nullable Gain gain,
    @Nullable String verdict,
    String explanation,
    List<Chosen> chosen,
    List<PathPoint> path,
    List<Observation> predictions,
    List<Reliance> reliance,
    String relianceMeasure,
    Map<String, Object> details,
    List<String> warnings,
    @Nullable Job job,
    @Nullable Gain placeboGain,
    String scope,
    List<Importance> privilegedImportance,
    Map<String, Estimate> quality,
    List<Threshold> thresholds,
    @Nullable Gain teacherGain,
    @Nullable Estimate teacherShare,
    @Nullable Plots plots,
    Map<String, Object> sections)
    implements Serializable {

  /** Replaces null by an empty value in the components that an earlier release did not store. */
  public Summary {
    scope = Objects.requireNonNullElse(scope, "");
    privilegedImportance = Objects.requireNonNullElse(privilegedImportance, List.of());
    quality = Objects.requireNonNullElse(quality, Map.of());
    thresholds = Objects.requireNonNullElse(thresholds, List.of());
    sections = Objects.requireNonNullElse(sections, Map.of());
  }

  /** A summary without further sections. */
  public Summary(
      String generator,
      String learner,
      String method,
      String label,
      Rows rows,
      List<String> features,
      List<String> privileged,
      String metric,
      int folds,
      @Nullable HeldOut heldOut,
      @Nullable Gain gain,
      @Nullable String verdict,
      String explanation,
      List<Chosen> chosen,
      List<PathPoint> path,
      List<Observation> predictions,
      List<Reliance> reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<String> warnings,
      @Nullable Job job,
      @Nullable Gain placeboGain,
      String scope,
      List<Importance> privilegedImportance,
      Map<String, Estimate> quality,
      List<Threshold> thresholds,
      @Nullable Gain teacherGain,
      @Nullable Estimate teacherShare,
      @Nullable Plots plots) {
    this(
        generator,
        learner,
        method,
        label,
        rows,
        features,
        privileged,
        metric,
        folds,
        heldOut,
        gain,
        verdict,
        explanation,
        chosen,
        path,
        predictions,
        reliance,
        relianceMeasure,
        details,
        warnings,
        job,
        placeboGain,
        scope,
        privilegedImportance,
        quality,
        thresholds,
        teacherGain,
        teacherShare,
        plots,
        Map.of());
  }

  /** A summary without the quality, the thresholds, the teacher's gain and the plots. */
  public Summary(
      String generator,
      String learner,
      String method,
      String label,
      Rows rows,
      List<String> features,
      List<String> privileged,
      String metric,
      int folds,
      @Nullable HeldOut heldOut,
      @Nullable Gain gain,
      @Nullable String verdict,
      String explanation,
      List<Chosen> chosen,
      List<PathPoint> path,
      List<Observation> predictions,
      List<Reliance> reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<String> warnings,
      @Nullable Job job,
      @Nullable Gain placeboGain,
      String scope,
      List<Importance> privilegedImportance) {
    this(
        generator,
        learner,
        method,
        label,
        rows,
        features,
        privileged,
        metric,
        folds,
        heldOut,
        gain,
        verdict,
        explanation,
        chosen,
        path,
        predictions,
        reliance,
        relianceMeasure,
        details,
        warnings,
        job,
        placeboGain,
        scope,
        privilegedImportance,
        Map.of(),
        List.of(),
        null,
        null,
        null);
  }

  /** A summary that also lacks the placebo's gain, the scope and the importances. */
  public Summary(
      String generator,
      String learner,
      String method,
      String label,
      Rows rows,
      List<String> features,
      List<String> privileged,
      String metric,
      int folds,
      @Nullable HeldOut heldOut,
      @Nullable Gain gain,
      @Nullable String verdict,
      String explanation,
      List<Chosen> chosen,
      List<PathPoint> path,
      List<Observation> predictions,
      List<Reliance> reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<String> warnings,
      @Nullable Job job) {
    this(
        generator,
        learner,
        method,
        label,
        rows,
        features,
        privileged,
        metric,
        folds,
        heldOut,
        gain,
        verdict,
        explanation,
        chosen,
        path,
        predictions,
        reliance,
        relianceMeasure,
        details,
        warnings,
        job,
        null,
        "",
        List.of());
  }

  /** Row counts. Rows without W also count as labeled or unlabeled. */
  public record Rows(long labeled, long unlabeled, long withoutPrivileged)
      implements Serializable {}

  /**
   * Held-out errors. {@code coupled} is the trained model, whatever its method, and {@code placebo}
   * is the same training with W shuffled.
   */
  public record HeldOut(
      double constant, double labeledOnly, double twoStage, double coupled, double placebo)
      implements Serializable {}

  /**
   * A difference of errors with its 95% interval. {@code units} is the number of labeled rows
   * behind it, or the number of groups if {@code grouped} is set.
   */
  public record Gain(double estimate, double low, double high, int units, boolean grouped)
      implements Serializable {}

  /** A figure with its 95% interval. */
  public record Estimate(double estimate, double low, double high) implements Serializable {}

  /**
   * The result of flagging the rows whose probability is above a threshold.
   *
   * @param flagged the share of all rows that is flagged
   * @param precision the share of the flagged rows that is positive; null if none is flagged
   * @param recall the share of the positive rows that is flagged
   */
  public record Threshold(
      double threshold, double flagged, @Nullable Double precision, double recall)
      implements Serializable {}

  /**
   * One candidate and its weight in the model. A hyperparameter that its method does not have is
   * null.
   */
  public record Chosen(
      String method,
      @Nullable Double lambda,
      @Nullable Double alphaF,
      @Nullable Double alphaG,
      double weight,
      Map<String, Object> settings)
      implements Serializable {}

  /** The held-out error when model selection is limited to the candidates with one value of λ. */
  public record PathPoint(double lambda, double error) implements Serializable {}

  /**
   * A held-out prediction and its label, or their means over a bin of rows.
   *
   * @param low the lower end of the 95% interval of a class's observed share; null for a number
   * @param high its upper end
   */
  public record Observation(
      double predicted, double observed, int rows, @Nullable Double low, @Nullable Double high)
      implements Serializable {
    /** An observation without an interval. */
    public Observation(double predicted, double observed, int rows) {
      this(predicted, observed, rows, null, null);
    }
  }

  /** How much the model relies on one feature of X. */
  public record Reliance(String feature, double effect) implements Serializable {}

  /** How much the teacher's held-out error rises when one privileged column is shuffled. */
  public record Importance(String column, double value) implements Serializable {}

  /** One column of the table: its role, what it was read as, and how many cells were missing. */
  public record ColumnReading(String name, String role, String readAs, long missing)
      implements Serializable {}

  /** Errors on the labels that {@code --keep-labels} hid. */
  public record HiddenLabels(long rows, double labeledOnly, double coupled)
      implements Serializable {}

  /** The information that the {@code train} command adds to a stage's summary. */
  public record Job(
      String command,
      String readAs,
      List<ColumnReading> columns,
      List<String> classes,
      @Nullable String positive,
      @Nullable HiddenLabels hiddenLabels)
      implements Serializable {}

  /**
   * Returns a copy that names the table's own columns. The stage that made this summary saw only
   * encoded vectors.
   */
  public Summary withJob(
      @Nullable Job job,
      String label,
      List<String> features,
      List<String> privileged,
      List<Reliance> reliance,
      List<String> warnings) {
    return SummaryBuilder.from(this)
        .job(job)
        .columns(label, features, privileged)
        .reliance(reliance, relianceMeasure)
        .warnings(warnings)
        .classNames(job == null ? List.of() : job.classes())
        .build();
  }

  /** The text of {@code report.json}. */
  public String toJson() {
    return Json.write(this);
  }
}
