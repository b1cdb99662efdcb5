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
 * The paper's alternation over any two weighted regressors. f starts from the labeled-only fit.
 * Each round fits g to (Y with weight λ, f on unlabeled rows), and then f to (Y, g on unlabeled
 * rows).
 */
public final class Alternation {
  private static final int PATIENCE = 2;

  private Alternation() {}

  /**
   * What one fit is to learn.
   *
   * @param teacher whether it is g
   * @param other the other side's predictions, or null to learn from the labels alone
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

  /** A family M on one training set. Any two that hold predictions alike, as V, can be paired. */
  public interface Side<M, V> {
    M fit(Targets<V> targets);

    V predict(M model);

    /** The weighted mean of the squared difference over the unlabeled rows. */
    double disagreement(V student, V teacher);
  }

  /** The last f, what it learned from, and each round's disagreement. Baselines have no rounds. */
  public record Result<F, V>(
      F student, Targets<V> targets, List<Double> disagreements, boolean settled) {
    public <N> Result<N, V> withStudent(N other) {
      return new Result<>(other, targets, disagreements, settled);
    }

    /** The rounds, for the summary. */
    public Map<String, Object> describe() {
      return new TreeMap<>(Map.of("disagreement", disagreements, "settled", settled));
    }
  }

  /**
   * Stops once two rounds in a row fail to lower the least disagreement by a share of {@code tol}.
   */
  public static <F, G, V> Result<F, V> run(
      Side<F, V> student, Side<G, V> teacher, LossWeights terms, Iteration iteration) {
    return run(student, teacher, terms, iteration, true);
  }

  /** What the last f would learn from, for a caller that fits it in its own way. */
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

  /** A warning if any of the runs ran out of rounds. */
  public static List<Finding> warnings(List<? extends Result<?, ?>> results, Iteration iteration) {
    return results.stream().allMatch(Result::settled)
        ? List.of()
        : List.of(
            Finding.text(
                "The disagreement of f and g had not settled when maxIter ("
                    + iteration.maxIter()
                    + ") ended the rounds. Raise maxIter to go on."));
  }

  /** Here a small λ is not labeled-only training, so both baselines compete as themselves. */
  public static List<Candidate> candidates(
      Method method, Options options, DataProfile<?> profile, List<Double> shares) {
    Candidate plain = Candidate.of(method, null, null, null);
    if (method != Method.COUPLED) {
      return method == Method.DISTILLATION ? options.distillation().expand(plain) : List.of(plain);
    }
    if (!options.lambdas().isEmpty()) {
      return options.lambdas().stream().distinct().map(plain::withLambda).toList();
    }
    // Rounded, so that the last bits of a sum of weights cannot tip a split.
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
