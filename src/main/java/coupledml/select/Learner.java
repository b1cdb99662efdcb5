package coupledml.select;

import coupledml.model.predictor.Predictor;
import coupledml.views.LabeledSample;
import coupledml.views.Survey;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model family supplies. {@link Training} does the rest. */
public interface Learner {

  /** The name on the command line. */
  String name();

  Loss loss();

  /** The labeled rows that candidates are scored on. */
  LabeledSample sample();

  /**
   * The candidates that compete under a method. Other methods than labeled-only are asked for only
   * when W can help. A learner with no Two-Stage form returns none for it.
   */
  List<Candidate> candidates(Method method);

  /** Scores each sampled row by each candidate, fitted without the labels of that row's fold. */
  HeldOutScores validate(List<Candidate> candidates);

  /** Like {@link #validate}, with W shuffled so that it says nothing of X or the label. */
  HeldOutScores validatePlacebo(List<Candidate> candidates);

  /** The candidates that the placebo chooses from. A costly learner may narrow them. */
  default List<Candidate> placeboCandidates(List<Candidate> competing, List<Weighted> chosen) {
    return competing;
  }

  /** Fits the chosen candidates on all rows, as one predictor. */
  Fit fit(List<Weighted> chosen);

  /** Why W cannot help this learner on these rows, or null if it can. */
  default @Nullable String whyPrivilegedCannotHelp(Survey<?> survey) {
    return survey.whyPrivilegedCannotHelp();
  }

  /**
   * A fitted blend.
   *
   * @param chosen the candidates, with any setting that only the fit could determine
   * @param reliance how much f relies on each entry of X
   * @param relianceMeasure what those numbers measure, as a sentence
   * @param details numbers, strings, lists and maps for the summary
   */
  record Fit(
      Predictor predictor,
      List<Weighted> chosen,
      double[] reliance,
      String relianceMeasure,
      Map<String, Object> details,
      List<String> warnings) {}
}
