package coupledml.engine.select;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SampleRows;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the splits, asks a learner to score them, and caches the scores. The selection, the
 * comparison, the placebo and the gain all get their scores here, so no fit is made twice.
 */
public final class Validation {

  private final Learner learner;
  private final Loss loss;
  private final SampleRows real;
  private final Map<Split.Key, double[]> scores = new HashMap<>();
  private final Map<Method, Optional<Teachers>> teachers = new EnumMap<>(Method.class);

  public Validation(Learner learner) {
    this.learner = learner;
    this.loss = learner.loss();
    this.real = learner.validationRows();
  }

  public Learner learner() {
    return learner;
  }

  /** Returns the rows that train, with their real W. */
  public SampleRows rows() {
    return real;
  }

  /** Returns the teachers against which the gain is measured, or empty if none can be fitted. */
  public Optional<Teachers> teachers(Method method) {
    return teachers.computeIfAbsent(method, learner::teachers);
  }

  /**
   * Returns the scores by candidate and then split. The learner is asked only for those that are
   * not cached.
   */
  private List<List<double[]>> scores(List<Candidate> candidates, List<Split> splits) {
    List<Candidate> missing =
        candidates.stream()
            .filter(candidate -> !scores.containsKey(splits.get(0).key(candidate)))
            .toList();
    List<List<double[]>> fresh = missing.isEmpty() ? List.of() : learner.score(missing, splits);
    for (int c = 0; c < missing.size(); c++) {
      for (int s = 0; s < splits.size(); s++) {
        scores.put(splits.get(s).key(missing.get(c)), fresh.get(c).get(s));
      }
    }
    return candidates.stream()
        .map(
            candidate ->
                splits.stream()
                    .map(split -> requireNonNull(scores.get(split.key(candidate))))
                    .toList())
        .toList();
  }

  /** Scores each labeled row with each candidate, fitted without the labels of that row's fold. */
  public HeldOutScores heldOut(List<Candidate> candidates, SampleRows rows) {
    LabeledSample sample = rows.labeled();
    List<Example> labeled = watched(sample.rows());
    List<Example> unlabeled = watched(rows.unlabeled());
    List<Split> folds =
        Arrays.stream(sample.usedFolds())
            .mapToObj(
                fold ->
                    new Split(
                        rows,
                        fold,
                        List.of(),
                        Stream.of(sample.rowsIn(fold), labeled, unlabeled)
                            .flatMap(List::stream)
                            .map(Example::x)
                            .toList()))
            .toList();
    List<List<double[]>> found = scores(candidates, folds);
    int outputs = loss.outputs();
    double[][] joined = new double[candidates.size()][sample.size() * outputs];
    for (int k = 0; k < folds.size(); k++) {
      int[] places = sample.inFold(folds.get(k).fold());
      for (int c = 0; c < joined.length; c++) {
        for (int i = 0; i < places.length; i++) {
          System.arraycopy(
              found.get(c).get(k), i * outputs, joined[c], places[i] * outputs, outputs);
        }
      }
    }
    Extrapolation extrapolation =
        unlabeled.isEmpty()
            ? null
            : Extrapolation.of(fits(found, labeled, unlabeled.size()), fits(found, unlabeled, 0));
    return learner.overAllRows(new HeldOutScores(joined, null, extrapolation), candidates, folds);
  }

  /**
   * Returns the rows of one kind that every fold's fit predicts for {@link Extrapolation}. Past ten
   * folds there are fewer, so that the total work stays bounded.
   */
  private List<Example> watched(List<Example> kind) {
    int most = 10 * learner.watchedRows() / Math.max(10, real.labeled().folds());
    return kind.subList(0, real.unlabeled().isEmpty() ? 0 : Math.min(kind.size(), most));
  }

  /**
   * Extracts the predictions for the watched rows from each fit's scores.
   *
   * @param after the number of scored rows that follow the watched ones
   */
  private Extrapolation.Fits fits(
      List<List<double[]>> byCandidate, List<Example> watched, int after) {
    int outputs = loss.outputs();
    double total = watched.stream().mapToDouble(Example::weight).sum();
    UnaryOperator<double[]> weighted =
        all ->
            IntStream.range(0, watched.size())
                .boxed()
                .flatMapToDouble(
                    i -> {
                      int at = all.length - (after + watched.size() - i) * outputs;
                      double root = Math.sqrt(watched.get(i).weight() / total);
                      return Arrays.stream(loss.means(Arrays.copyOfRange(all, at, at + outputs)))
                          .map(mean -> root * mean);
                    })
                .toArray();
    return new Extrapolation.Fits(
        byCandidate.parallelStream().map(folds -> folds.stream().map(weighted).toList()).toList(),
        vector -> vector);
  }

  /** Returns the unlabeled rows on which the gain is measured. */
  public List<Example> testRows() {
    return learner.testRows();
  }

  /** Returns the predictions for the {@link #testRows} of a blend that is fitted on all labels. */
  public double[][] testMeans(List<Weighted> blend, SampleRows rows) {
    List<Example> test = testRows();
    List<Candidate> all = blend.stream().map(Weighted::candidate).toList();
    // The test rows must be withheld only from candidates that would learn from their real W. The
    // placebo and labeled-only candidates do not.
    Map<Boolean, List<Candidate>> learnsFromThem =
        all.stream()
            .collect(
                Collectors.partitioningBy(
                    candidate ->
                        rows.privilegedView() == real.privilegedView()
                            && candidate.method() != Method.LABELED_ONLY));
    Map<Candidate, double[]> found = new HashMap<>();
    int first = learner.profile().unlabeledRows().size() - test.size();
    learnsFromThem.forEach(
        (withheld, candidates) -> {
          int step = withheld ? learner.testFifth() : test.size();
          for (int from = 0; from < test.size(); from += step) {
            List<Example> part = List.copyOf(test.subList(from, from + step));
            Split split =
                new Split(
                    withheld ? rows.withoutUnlabeled(first + from, first + from + step) : rows,
                    Loss.ALL_FOLDS,
                    withheld ? part : List.of(),
                    part.stream().map(Example::x).toList());
            List<List<double[]>> byCandidate = scores(candidates, List.of(split));
            for (int c = 0; c < candidates.size(); c++) {
              double[] own = byCandidate.get(c).get(0);
              System.arraycopy(
                  own,
                  0,
                  found.computeIfAbsent(
                      candidates.get(c), unused -> new double[test.size() * loss.outputs()]),
                  from * loss.outputs(),
                  own.length);
            }
          }
        });
    double[] sum =
        Weighted.sum(
            all.stream().map(candidate -> requireNonNull(found.get(candidate))).toList(), blend);
    return IntStream.range(0, test.size())
        .mapToObj(
            i -> loss.means(Arrays.copyOfRange(sum, i * loss.outputs(), (i + 1) * loss.outputs())))
        .toArray(double[][]::new);
  }
}
