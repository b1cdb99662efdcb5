package coupledml.learner.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.LossWeights;
import coupledml.math.Blas;
import coupledml.model.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of the paper's Algorithm 1, for one λ and one held-out fold. It works only with inner
 * products, and never reads a row.
 *
 * <p>Starting from g = 0, each round adds an atom to f and then one to g. Under Two-Stage and
 * distillation the teacher is fixed, and only f gains atoms.
 */
final class Run {
  private final GramColumns student;
  private final @Nullable GramColumns teacher;
  private final LossWeights terms;
  private final double[] onLabels;
  private final double[] onTeacher;
  private final Span f;
  private final @Nullable Span g;
  private final double[] labelsOnF;
  private final double[] labelsOnG;
  private final double offset;
  private final double labelSum;
  private final double labelSquares;
  private final double totalWeight;
  private final List<double[]> iterates = new ArrayList<>();
  private final List<Double> objectives = new ArrayList<>();
  private Span.Fitted lastF = new Span.Fitted(new double[0], 0);
  private double[] gamma = new double[0];
  private @Nullable TeacherProducts teacherProducts;

  /**
   * A fitted teacher's inner products with f's atoms, and the sum of its values, for each segment.
   */
  record TeacherProducts(double[][] products, double[] sums) {}

  /**
   * Creates a run.
   *
   * @param centred whether the rounds fit the labels minus their mean over the training folds
   */
  Run(
      ColumnTable table,
      GramColumns student,
      @Nullable GramColumns teacher,
      LossWeights terms,
      int fold,
      boolean centred) {
    this.student = student;
    this.teacher = terms.feedback() > 0 ? teacher : null;
    this.terms = terms;
    this.onLabels =
        table.segments().stream()
            .mapToDouble(segment -> segment.isLabeled() && segment.fold() != fold ? 1 : 0)
            .toArray();
    double[] paired =
        IntStream.range(0, onLabels.length)
            .mapToDouble(
                s -> onLabels[s] * terms.onLabel(true, true, table.segments().get(s).hasW()))
            .toArray();
    this.onTeacher =
        IntStream.range(0, onLabels.length)
            .mapToDouble(
                s -> {
                  ColumnTable.Segment segment = table.segments().get(s);
                  return segment.fold() == fold
                      ? 0
                      : terms.onOther(false, segment.isLabeled(), segment.hasW());
                })
            .toArray();
    double[] weights = student.sums(table.weights(), AtomGram.ONE);
    this.labelSum = Blas.dot(onLabels, table.labelSums(y -> y));
    double mean = centred ? labelSum / Blas.dot(onLabels, weights) : 0;
    this.offset = mean;
    double[] squares = table.labelSums(y -> (y - mean) * (y - mean));
    this.labelSquares = Blas.dot(onLabels, squares) + Blas.dot(paired, squares);
    double[] forF =
        IntStream.range(0, onLabels.length).mapToDouble(s -> onLabels[s] + onTeacher[s]).toArray();
    this.totalWeight = Blas.dot(forF, weights);
    this.f = new Span(student, forF);
    this.labelsOnF = centredLabels(student, onLabels);
    this.labelsOnG = this.teacher == null ? new double[0] : centredLabels(this.teacher, paired);
    double[] forG = paired.clone();
    forG[forG.length - 1] = 1;
    this.g = this.teacher == null ? null : new Span(this.teacher, forG);
  }

  private double[] centredLabels(GramColumns gram, double[] segmentWeights) {
    double[] products = Span.combine(gram.withLabels(), segmentWeights);
    Blas.addScaled(
        products, -offset, Span.combine(gram.withOnes(), segmentWeights), 0, products.length);
    return products;
  }

  /**
   * Gives the run a teacher that was fitted to the labels alone, which Two-Stage and the refit
   * need.
   */
  void learnFrom(TeacherProducts lesson) {
    this.teacherProducts = lesson;
  }

  /** Makes this run begin with the atoms that the same run on other rows has chosen so far. */
  void follow(Run leader) {
    f.follow(leader.f);
    if (g != null) {
      g.follow(requireNonNull(leader.g));
    }
  }

  void stepF() {
    double[] target = labelsOnF.clone();
    if (g == null) {
      Blas.addScaled(
          target,
          1,
          Span.combine(requireNonNull(teacherProducts).products(), onTeacher),
          0,
          target.length);
      Blas.addScaled(
          target, -offset, Span.combine(student.withOnes(), onTeacher), 0, target.length);
    }
    for (int k = 0; k < gamma.length; k++) {
      Blas.addScaled(target, gamma[k], student.crossColumn(atomsOfG().get(k)), 0, target.length);
    }
    lastF = f.extend(target);
    iterates.add(lastF.coefficients());
  }

  void stepG() {
    if (g == null || teacher == null) {
      return;
    }
    double[] beta = lastF.coefficients();
    double[] target = labelsOnG.clone();
    double withLabels = 0;
    for (int k = 0; k < beta.length; k++) {
      Blas.addScaled(target, beta[k], teacher.crossColumn(f.atoms().get(k)), 0, target.length);
      withLabels += beta[k] * labelsOnF[f.atoms().get(k)];
    }
    Span.Fitted fitted = g.extend(target);
    gamma = fitted.coefficients();
    // g is a projection of its target, so ‖target − g‖² = ‖target‖² − ‖g‖².
    objectives.add(
        (labelSquares - 2 * withLabels + lastF.squaredNorm() - fitted.squaredNorm()) / totalWeight);
  }

  boolean isCoupled() {
    return terms.feedback() > 0;
  }

  List<Integer> atomsOfF() {
    return f.atoms();
  }

  List<Integer> atomsOfG() {
    return g == null ? List.of() : g.atoms();
  }

  /**
   * Returns f after a number of rounds.
   *
   * @param refitPenalty null to take f as the last round left it. Otherwise f's atoms are refitted
   *     with this ridge penalty, to the labels and to the teacher of {@link #learnFrom}.
   */
  AtomSum function(int rounds, @Nullable Double refitPenalty) {
    double[] beta = iterates.get(rounds - 1);
    List<Atom> atoms = f.atoms().stream().limit(beta.length).map(student.atoms()::get).toList();
    if (refitPenalty == null) {
      return new AtomSum(offset, atoms, beta);
    }
    double[] target = Span.combine(student.withLabels(), onLabels);
    Blas.addScaled(
        target,
        1,
        Span.combine(requireNonNull(teacherProducts).products(), onTeacher),
        0,
        target.length);
    double[] solution =
        f.ridge(
            beta.length,
            target,
            labelSum + Blas.dot(onTeacher, teacherProducts.sums()),
            totalWeight,
            refitPenalty);
    return new AtomSum(solution[0], atoms, Arrays.copyOfRange(solution, 1, solution.length));
  }

  /** Returns the order of the atoms and the objective over the first rounds, for the summary. */
  Map<String, Object> describe(int rounds) {
    return new TreeMap<>(
        Map.of(
            "atomsF",
            f.atoms().stream().limit(rounds).toList(),
            "atomsG",
            atomsOfG().stream().limit(rounds).toList(),
            "objective",
            objectives.stream().limit(rounds).toList()));
  }
}
