package coupledml.select;

import coupledml.data.DataProfile;
import coupledml.data.LabeledSample;
import coupledml.data.SampleRows;
import coupledml.model.predictor.Predictor;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model family supplies. {@link Training} does the rest. */
public abstract class Learner {
  private final String name;
  protected final Loss loss;
  protected final LabeledSample sample;

  /** A learner under its name on the command line, for numbers or for classes. */
  protected Learner(String name, DataProfile<?> profile, boolean classifier) {
    this.name = name;
    this.loss = classifier ? LogLoss.of(profile) : new SquaredLoss(profile.hasBinaryLabel());
    this.sample = profile.sample(classifier || profile.hasBinaryLabel());
  }

  public final String name() {
    return name;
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

  /** Scores each sampled row by each candidate, fitted without the labels of that row's fold. */
  protected abstract HeldOutScores validate(List<Candidate> candidates, CrossValidation folds);

  public final HeldOutScores validate(List<Candidate> candidates) {
    return validate(candidates, new CrossValidation(validationRows(), loss));
  }

  /** Fits the chosen candidates on all rows, as one predictor. */
  public abstract Fit fit(List<Weighted> chosen);

  /** Why W cannot help this learner on these rows, or null if it can. */
  public @Nullable String whyPrivilegedCannotHelp(DataProfile<?> profile) {
    return profile.whyPrivilegedCannotHelp();
  }

  /**
   * A fitted blend.
   *
   * @param chosen the candidates, with any setting that only the fit could determine
   * @param reliance how much f relies on each entry of X
   * @param relianceMeasure what those numbers measure, as a sentence
   * @param details numbers, strings, lists and maps for the summary
   */
  public record Fit(
      Predictor predictor,
      List<Weighted> chosen,
      double[] reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<String> warnings) {}
}
