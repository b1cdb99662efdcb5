package coupledml.model.report;

import coupledml.Release;
import coupledml.model.Plots;
import coupledml.model.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects the parts of a {@link Summary}, which documents them. A part that is never given stays
 * empty, as those of the comparison do when validation is skipped.
 */
public final class SummaryBuilder {
  /** The value of {@code method} in the summary of a kept teacher. */
  public static final String TEACHER = "teacher";

  private String generator = Release.NAME;
  private final String learner;
  private final String method;
  private final String metric;
  private final Summary.Rows rows;
  private String label = "";
  private List<String> features = List.of();
  private List<String> privileged = List.of();
  private int folds;
  private Summary.@Nullable HeldOut heldOut;
  private List<Summary.PathPoint> path = List.of();
  private Summary.@Nullable Gain gain;
  private Summary.@Nullable Gain placeboGain;
  private String scope = "";
  private @Nullable String verdict;
  private String explanation = "";
  private List<Summary.Chosen> chosen = List.of();
  private List<Summary.Reliance> reliance = List.of();
  private String relianceMeasure = "";
  private Map<String, Summary.Estimate> quality = Map.of();
  private List<Summary.Observation> predictions = List.of();
  private List<Summary.Threshold> thresholds = List.of();
  private List<Summary.Importance> privilegedImportance = List.of();
  private Summary.@Nullable Gain teacherGain;
  private Summary.@Nullable Estimate teacherShare;
  private List<String> warnings = List.of();
  private Summary.@Nullable Job job;
  private @Nullable Plots plots;
  private final Map<String, Object> details = new LinkedHashMap<>();
  private final Map<String, Object> sections = new LinkedHashMap<>();

  public SummaryBuilder(String learner, String method, String metric, Summary.Rows rows) {
    this.learner = learner;
    this.method = method;
    this.metric = metric;
    this.rows = rows;
  }

  public static SummaryBuilder from(Summary old) {
    SummaryBuilder copy = new SummaryBuilder(old.learner(), old.method(), old.metric(), old.rows());
    copy.generator = old.generator();
    copy.sections.putAll(old.sections());
    return copy.columns(old.label(), old.features(), old.privileged())
        .comparison(old.folds(), old.heldOut(), old.path())
        .gains(old.gain(), old.placeboGain(), old.scope())
        .verdict(old.verdict(), old.explanation())
        .chosen(old.chosen())
        .reliance(old.reliance(), old.relianceMeasure())
        .quality(old.quality())
        .heldOutPredictions(old.predictions(), old.thresholds())
        .privilegedImportance(old.privilegedImportance())
        .teacherGain(old.teacherGain(), old.teacherShare())
        .warnings(old.warnings())
        .job(old.job())
        .plots(old.plots())
        .details(old.details());
  }

  public SummaryBuilder columns(String label, List<String> features, List<String> privileged) {
    this.label = label;
    this.features = features;
    this.privileged = privileged;
    return this;
  }

  public SummaryBuilder comparison(
      int folds, Summary.@Nullable HeldOut heldOut, List<Summary.PathPoint> path) {
    this.folds = folds;
    this.heldOut = heldOut;
    this.path = path;
    return this;
  }

  public SummaryBuilder gains(
      Summary.@Nullable Gain gain, Summary.@Nullable Gain placeboGain, String scope) {
    this.gain = gain;
    this.placeboGain = placeboGain;
    this.scope = scope;
    return this;
  }

  public SummaryBuilder verdict(@Nullable String verdict, String explanation) {
    this.verdict = verdict;
    this.explanation = explanation;
    return this;
  }

  public SummaryBuilder chosen(List<Summary.Chosen> chosen) {
    this.chosen = chosen;
    return this;
  }

  public SummaryBuilder reliance(List<Summary.Reliance> reliance, String relianceMeasure) {
    this.reliance = reliance;
    this.relianceMeasure = relianceMeasure;
    return this;
  }

  public SummaryBuilder quality(Map<String, Summary.Estimate> quality) {
    this.quality = quality;
    return this;
  }

  public SummaryBuilder heldOutPredictions(
      List<Summary.Observation> predictions, List<Summary.Threshold> thresholds) {
    this.predictions = predictions;
    this.thresholds = thresholds;
    return this;
  }

  public SummaryBuilder privilegedImportance(List<Summary.Importance> privilegedImportance) {
    this.privilegedImportance = privilegedImportance;
    return this;
  }

  public SummaryBuilder teacherGain(
      Summary.@Nullable Gain teacherGain, Summary.@Nullable Estimate teacherShare) {
    this.teacherGain = teacherGain;
    this.teacherShare = teacherShare;
    return this;
  }

  public SummaryBuilder warnings(List<String> warnings) {
    this.warnings = warnings;
    return this;
  }

  public SummaryBuilder job(Summary.@Nullable Job job) {
    this.job = job;
    return this;
  }

  public SummaryBuilder plots(@Nullable Plots plots) {
    this.plots = plots;
    return this;
  }

  /** Adds what only one learner reports. */
  public SummaryBuilder details(Map<String, Object> more) {
    details.putAll(more);
    return this;
  }

  public <T> SummaryBuilder add(Section<T> section, T value) {
    section.put(section.inDetails() ? details : sections, value);
    return this;
  }

  /**
   * Rewrites the figures added so far in terms of these class names. An empty list changes nothing.
   */
  public SummaryBuilder classNames(List<String> classes) {
    return classes.isEmpty() ? this : NamedClasses.apply(build(), classes, this);
  }

  public Summary build() {
    return new Summary(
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
        new LinkedHashMap<>(details),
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
        new LinkedHashMap<>(sections));
  }
}
