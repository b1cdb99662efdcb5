package coupledml.engine.select;

import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.math.Iteration;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits any two weighted regressors f and g in turns, as the paper does.
 *
 * <p>First f is fitted to the labels alone. Each round then fits g to the labels, with the weight
 * λ, and to f's predictions on the unlabeled rows. It then fits f to the labels and to g's
 * predictions on the unlabeled rows.
 */
public final class Alternation {
  private static final int PATIENCE = 2;

  private Alternation() {}

  /**
   * The targets and weights of one fit of f or g.
   *
   * @param teacher true for a fit of g, and false for a fit of f
   * @param other the other function's predictions, or null to learn from the labels alone
   */
  public record Targets<V>(boolean teacher, LossWeights terms, @Nullable V other)
      implements Serializable {
    public double onLabel(boolean labeled, boolean hasW) {
      return terms.onLabel(teacher, labeled, hasW);
    }

    public double onOther(boolean labeled, boolean hasW) {
      return terms.onOther(teacher, labeled, hasW && other != null);
    }
  }

  /**
   * One side of the alternation: a kind of model on one training set. Any two sides with the same
   * type of predictions can be paired.
   *
   * @param <M> a fitted model
   * @param <V> a model's predictions for the training rows
   */
  public interface Side<M, V> {
    M fit(Targets<V> targets);

    V predict(M model);

    /** Returns the weighted mean of (g − f)² over the unlabeled rows. */
    double disagreement(V student, V teacher);
  }

  /**
   * The final f, the targets that it was fitted to, and each round's disagreement. The labeled-only
   * and Two-Stage baselines have no rounds.
   */
  public record Result<F, V>(
      F student, Targets<V> targets, List<Double> disagreements, boolean settled) {
    public <N> Result<N, V> withStudent(N other) {
      return new Result<>(other, targets, disagreements, settled);
    }

    /** Describes the rounds for the summary. */
    public Map<String, Object> describe() {
      return new TreeMap<>(Map.of("disagreement", disagreements, "settled", settled));
    }
  }

  /**
   * Runs the alternation. It stops when two rounds in a row fail to lower the smallest disagreement
   * so far by the fraction {@code tol}.
   */
  public static <F, G, V> Result<F, V> run(
      Side<F, V> student, Side<G, V> teacher, LossWeights terms, Iteration iteration) {
    return run(student, teacher, terms, iteration, true);
  }

  /**
   * Runs the alternation and returns the targets of the final f, for a caller that fits that f with
   * other settings.
   */
  public static <F, G, V> Targets<V> lastTargets(
      Side<F, V> student, Side<G, V> teacher, LossWeights terms, Iteration iteration) {
    return run(student, teacher, terms, iteration, false).targets();
  }

  private static <F, G, V> Result<F, V> run(
      Side<F, V> student,
      Side<G, V> teacher,
      LossWeights terms,
      Iteration iteration,
      boolean fitsLast) {
    Function<@Nullable V, V> teach =
        fromF -> teacher.predict(teacher.fit(new Targets<>(true, terms, fromF)));
    boolean alternates = terms.feedback() > 0;
    Targets<V> targets =
        new Targets<>(false, terms, !alternates && terms.hasTeacher() ? teach.apply(null) : null);
    F f = student.fit(targets);
    V ofF = alternates ? student.predict(f) : null;
    List<Double> disagreements = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    int stalled = alternates ? 0 : PATIENCE;
    while (stalled < PATIENCE && disagreements.size() < iteration.maxIter()) {
      V ofG = teach.apply(ofF);
      targets = new Targets<>(false, terms, ofG);
      if (!fitsLast && disagreements.size() == iteration.maxIter() - 1) {
        break;
      }
      f = student.fit(targets);
      ofF = student.predict(f);
      double disagreement = student.disagreement(ofF, ofG);
      disagreements.add(disagreement);
      stalled = disagreement < least * (1 - iteration.tol()) ? 0 : stalled + 1;
      least = Math.min(least, disagreement);
    }
    return new Result<>(f, targets, disagreements, stalled == PATIENCE);
  }

  /** Returns a warning if any of the runs reached the limit on rounds before it settled. */
  public static List<Finding> warnings(List<? extends Result<?, ?>> results, Iteration iteration) {
    return results.stream().allMatch(Result::settled)
        ? List.of()
        : List.of(
            Finding.text(
                "The alternating fits of the model and the teacher had not converged when they"
                    + " reached maxIter ("
                    + iteration.maxIter()
                    + "). Raise maxIter to allow more rounds."));
  }

  /**
   * Returns the candidates of a learner that alternates. For such a learner a small λ does not give
   * the labeled-only model, so labeled-only and Two-Stage are candidates of their own.
   */
  public static List<Candidate> candidates(
      Method method, Options options, DataProfile<?> profile, List<Double> shares) {
    Candidate plain = Candidate.of(method, null, null, null);
    if (method != Method.COUPLED) {
      return method == Method.DISTILLATION ? options.distillation().expand(plain) : List.of(plain);
    }
    if (!options.lambdas().isEmpty()) {
      return options.lambdas().stream().distinct().map(plain::withLambda).toList();
    }
    // λ depends on sums of weights, whose last bits vary with the partitioning. Rounding it keeps
    // those bits from changing a tree's split.
    Stream<Candidate> coupled =
        options.lambdasOr(shares, profile).stream()
            .map(
                lambda ->
                    plain.withLambda(
                        new BigDecimal(lambda).round(new MathContext(4)).doubleValue()));
    return Stream.concat(
            Stream.of(Method.LABELED_ONLY, Method.TWO_STAGE)
                .map(baseline -> Candidate.of(baseline, null, null, null)),
            coupled)
        .toList();
  }
}
