package coupledml.engine.verdict;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Term;
import coupledml.model.report.TeacherTerm;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the words and phrases in W's text columns that the teacher relies on most. Each such term
 * is added to the text of some labeled rows, and the change in the teacher's prediction is
 * measured.
 */
final class PrivilegedTerms {
  private static final int SHOWN = 15;
  private static final int PREDICTIONS = 5000;
  private static final int MOST_ROWS = 50;

  /** Texts may be private, so a term is shown only if more than this many rows have it. */
  private static final int FEWEST_ROWS_OF_TERM = 20;

  /**
   * A text column's terms are shown only if the column's permutation importance exceeds this share
   * of the labeled-only error. In a less important column, the terms' effects are noise.
   */
  private static final double LEAST_IMPORTANCE = 0.01;

  private record Effect(Term term, double change) {
    /** Returns the standard deviation, over all rows, of the change that the term causes. */
    double spread() {
      return Math.abs(change) * Math.sqrt(term.share() * (1 - term.share()));
    }

    TeacherTerm describe() {
      return new TeacherTerm(term.column(), change, term.share(), term.text());
    }
  }

  private PrivilegedTerms() {}

  /** Returns the terms for the summary's details, strongest first. */
  static List<TeacherTerm> of(
      Teachers teachers, Learner learner, List<Summary.Importance> importance, double error) {
    Summary.Rows counts = learner.profile().rows();
    long withW = counts.labeled() + counts.unlabeled() - counts.withoutPrivileged();
    Set<String> useful =
        importance.stream()
            .filter(column -> column.value() > LEAST_IMPORTANCE * error)
            .map(Summary.Importance::column)
            .collect(Collectors.toSet());
    List<Term> terms =
        learner.profile().layout().privilegedTerms().stream()
            .filter(
                term ->
                    useful.contains(term.column())
                        && term.share() * withW >= FEWEST_ROWS_OF_TERM + 1)
            .toList();
    if (terms.isEmpty()) {
      return List.of();
    }
    LabeledSample sample = learner.sample();
    List<Example> rows =
        Arrays.stream(sample.withW(Math.min(MOST_ROWS, 1 + PREDICTIONS / terms.size())))
            .mapToObj(sample.rows()::get)
            .toList();
    double[] before = mean(teachers, rows.stream());
    return terms.parallelStream()
        .map(
            term -> {
              double[] change =
                  Matrices.difference(
                      mean(teachers, rows.stream().map(row -> with(row, term))), before);
              return new Effect(
                  term,
                  learner.task().targetCount() == 1
                      ? change[0]
                      : Math.sqrt(Blas.dot(change, change)));
            })
        .filter(effect -> effect.spread() > 0)
        .sorted(Comparator.comparingDouble(Effect::spread).reversed())
        .limit(SHOWN)
        .map(Effect::describe)
        .toList();
  }

  private static Example with(Example row, Term term) {
    RowVector w = requireNonNull(row.w());
    for (int k = 0; k < term.step().stored(); k++) {
      int feature = term.step().indexAt(k);
      w = w.with(feature, w.get(feature) + term.step().values()[k]);
    }
    return row.withW(w);
  }

  private static double[] mean(Teachers teachers, Stream<Example> rows) {
    double[][] each = rows.map(row -> teachers.means(row, Loss.ALL_FOLDS)).toArray(double[][]::new);
    return Arrays.stream(Matrices.transpose(each, each[0].length))
        .mapToDouble(output -> Arrays.stream(output).average().orElseThrow())
        .toArray();
  }
}
