package coupledml.solve;

import coupledml.model.encoding.Numbers;
import coupledml.select.Candidate;
import coupledml.select.Method;
import coupledml.select.Options;
import coupledml.views.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's alternation over any two weighted regressors. f starts from the labeled-only fit.
 * Each round fits g to (Y with weight λ, f on unlabeled rows), and then f to (Y, g on unlabeled
 * rows).
 */
public final class Alternation {
  private static final int PATIENCE = 2;

  private Alternation() {}

  /** The two regressions over one training set, weighted as some {@link Terms} say. */
  public interface Sides<M> {
    /** Fits f; without a teacher, on the labeled rows alone. */
    M fitStudent(@Nullable M teacher);

    /** Fits g; without a student, on the labeled rows alone. */
    M fitTeacher(@Nullable M student);

    /** The weighted mean of (g − f)² over the unlabeled rows. */
    double disagreement(M student, M teacher);
  }

  /** The last f, and each round's disagreement. Baselines have no rounds. */
  public record Result<M>(M student, List<Double> disagreements, boolean settled) {

    public <N> Result<N> withStudent(N other) {
      return new Result<>(other, disagreements, settled);
    }

    /** The rounds, for the summary. */
    public Map<String, Object> describe() {
      return new TreeMap<>(Map.of("disagreement", disagreements, "settled", settled));
    }
  }

  /**
   * Stops once two rounds in a row fail to lower the least disagreement by a share of {@code tol}.
   */
  public static <M> Result<M> run(Sides<M> sides, Terms terms, Iteration iteration) {
    if (terms.feedback() == 0) {
      return new Result<>(
          sides.fitStudent(terms.lambda() > 0 ? sides.fitTeacher(null) : null), List.of(), true);
    }
    M student = sides.fitStudent(null);
    List<Double> disagreements = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    int stalled = 0;
    while (stalled < PATIENCE && disagreements.size() < iteration.maxIter()) {
      M teacher = sides.fitTeacher(student);
      student = sides.fitStudent(teacher);
      double disagreement = sides.disagreement(student, teacher);
      disagreements.add(disagreement);
      stalled = disagreement < least * (1 - iteration.tol()) ? 0 : stalled + 1;
      least = Math.min(least, disagreement);
    }
    return new Result<>(student, disagreements, stalled == PATIENCE);
  }

  /** A warning if any of the runs ran out of rounds. */
  public static List<String> warnings(List<? extends Result<?>> results, Iteration iteration) {
    return results.stream().allMatch(Result::settled)
        ? List.of()
        : List.of(
            "The disagreement of f and g had not settled when maxIter ("
                + iteration.maxIter()
                + ") ended the rounds. Raise maxIter to go on.");
  }

  /** Here a small λ is not labeled-only training, so both baselines compete as themselves. */
  public static List<Candidate> candidates(
      Method method, Options options, Survey<?> survey, List<Double> shares) {
    Candidate plain = Candidate.of(method, null, null, null);
    if (method != Method.COUPLED) {
      return method == Method.DISTILLATION ? options.distillation().expand(plain) : List.of(plain);
    }
    if (!options.lambdas().isEmpty()) {
      return options.lambdas().stream().distinct().map(plain::withLambda).toList();
    }
    // Rounded, so that the last bits of a sum of weights cannot tip a split.
    Stream<Candidate> coupled =
        options.lambdasOr(shares, survey).stream()
            .map(lambda -> plain.withLambda(Double.parseDouble(Numbers.brief(lambda))));
    return Stream.concat(
            Stream.of(Method.LABELED_ONLY, Method.TWO_STAGE)
                .map(baseline -> Candidate.of(baseline, null, null, null)),
            coupled)
        .toList();
  }
}
