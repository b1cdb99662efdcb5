package coupledml.engine.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.columns.StageTable;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.PinnedProfile;
import coupledml.engine.data.Roles;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.stack.Family;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AdditiveSettings;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.auto.AutoSettings;
import coupledml.learner.dictionary.DictionaryLearner;
import coupledml.learner.dictionary.DictionarySettings;
import coupledml.learner.dictionary.RowSource;
import coupledml.learner.forest.ForestLearner;
import coupledml.learner.forest.ForestSettings;
import coupledml.learner.glm.IterativeLearner;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.learner.mllib.RegressorPairLearner;
import coupledml.learner.neural.NeuralLearner;
import coupledml.learner.svm.SvmPlusLearner;
import coupledml.math.Iteration;
import coupledml.model.Summary;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.regression.LinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the comparison of every learner rests on. */
class FairComparisonTest {
  private static final List<Example> NUMBERS = Generated.rows(5, 60, 200, 4, 2, 2, 0.3);
  private static final List<Example> CLASSES = Generated.classes(NUMBERS, 2);
  private static final Layout LAYOUT = Layout.numbered(4, 2);
  private static final Folding FOLDS = new Folding(3, false, 0);
  private static final Options OPTIONS = Options.DEFAULT;
  private static final Iteration BRIEF = new Iteration(10, 1e-4);
  private static final TrainingData SPARK =
      new TrainingData(
          SharedSpark.get(),
          new StageTable(
              SharedSpark.frame(NUMBERS),
              new Roles("features", List.of("w"), "label", "", ""),
              false),
          false,
          2);

  /** A learner on some rows, and how far a row's own label may move its held-out prediction. */
  record Case(
      String name,
      List<Example> rows,
      double tolerance,
      Function<UnaryOperator<Example>, Learner> create) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Case of(
      String name,
      List<Example> rows,
      double tolerance,
      Function<DataProfile<UnlabeledSample>, Learner> create) {
    return new Case(
        name,
        rows,
        tolerance,
        change ->
            create.apply(
                new PinnedProfile<>(rows, change, LAYOUT, UnlabeledSample.plan(FOLDS, 1000))));
  }

  private static Learner forest(DataProfile<UnlabeledSample> profile, ForestSettings settings) {
    return new ForestLearner(
        SPARK, profile, OPTIONS, settings, BRIEF, new ForestLearner.Budget(0, 1, 1 << 20));
  }

  static Stream<Case> learners() {
    return Stream.of(
        new Case(
            "linear",
            NUMBERS,
            1e-9,
            change ->
                new LinearLearner(
                    new PinnedProfile<>(NUMBERS, change, LAYOUT, LinearLearner.plan(LAYOUT, FOLDS)),
                    OPTIONS,
                    null)),
        of(
            "logistic",
            CLASSES,
            0.05,
            profile -> new LogisticLearner(profile, OPTIONS, BRIEF, null)),
        of(
            "iterative",
            NUMBERS,
            1e-9,
            profile -> new IterativeLearner(SPARK, profile, OPTIONS, BRIEF, false)),
        of(
            "iterative classes",
            CLASSES,
            1e-9,
            profile -> new IterativeLearner(SPARK, profile, OPTIONS, BRIEF, true)),
        of(
            "forest",
            NUMBERS,
            1e-9,
            profile -> forest(profile, ForestSettings.ofDepth(6).withTrees(4).withLeafRows(4))),
        of(
            "dictionary",
            NUMBERS,
            1e-9,
            profile ->
                new DictionaryLearner(
                    profile,
                    OPTIONS,
                    new DictionarySettings("rbf", 80, 5, null),
                    RowSource.inMemory(NUMBERS))),
        of(
            "neural",
            NUMBERS,
            1e-9,
            profile ->
                new NeuralLearner(
                    SPARK,
                    profile,
                    OPTIONS,
                    new NeuralLearner.Shape(new int[] {2}, new int[] {2}, false),
                    BRIEF)),
        of(
            "auto",
            NUMBERS,
            1e-9,
            profile ->
                new AutoLearner(
                    SPARK,
                    profile,
                    new AutoSettings(EnumSet.allOf(Family.class), EnumSet.allOf(Family.class), 0),
                    false)),
        of(
            "auto classes",
            CLASSES,
            1e-9,
            profile ->
                new AutoLearner(
                    SPARK,
                    profile,
                    new AutoSettings(EnumSet.allOf(Family.class), EnumSet.allOf(Family.class), 0),
                    true)),
        of(
            "additive",
            NUMBERS,
            1e-9,
            profile ->
                new AutoLearner(
                    SPARK,
                    profile,
                    AutoSettings.additive(
                        EnumSet.of(Family.LINEAR),
                        new AdditiveSettings(2, List.of(), List.of()),
                        0),
                    false)),
        of(
            "svm-plus",
            CLASSES,
            1e-9,
            profile ->
                new SvmPlusLearner(
                    profile, new SvmPlusLearner.Settings(1.0, 1.0, true, false, true))),
        of(
            "regressor",
            NUMBERS,
            1e-9,
            profile ->
                new RegressorPairLearner(
                    SPARK,
                    profile,
                    OPTIONS,
                    new LinearRegression(),
                    new LinearRegression(),
                    new Iteration(1, 0),
                    model -> {})));
  }

  private static List<Candidate> candidates(Learner learner) {
    return learner.candidates(
        learner.name().equals("regressor") ? Method.TWO_STAGE : Method.COUPLED);
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aRowsOwnLabelDoesNotReachItsHeldOutScores(Case learner) {
    Learner before = learner.create().apply(row -> row);
    Example changed = before.sample().rows().get(0);
    Learner after =
        learner
            .create()
            .apply(
                row ->
                    !row.x().equals(changed.x())
                        ? row
                        : Generated.withLabel(
                            row, learner.rows() == CLASSES ? 1 - row.label() : 40));
    double[][] expected = before.validate(candidates(before)).scores();
    double[][] found = after.validate(candidates(before)).scores();
    Loss loss = before.loss();
    assertThat(found).isNotEqualTo(expected);
    for (int c = 0; c < found.length; c++) {
      assertThat(loss.means(Arrays.copyOf(found[c], loss.outputs())))
          .containsExactly(
              loss.means(Arrays.copyOf(expected[c], loss.outputs())), within(learner.tolerance()));
    }
  }

  @ParameterizedTest
  @MethodSource("learners")
  void thePlaceboChangesOnlyWhatWTaught(Case source) {
    Learner learner = source.create().apply(row -> row);
    List<Candidate> last =
        List.of(
            candidates(learner).stream()
                .filter(candidate -> candidate.method() != Method.LABELED_ONLY)
                .reduce((a, b) -> b)
                .orElseThrow());
    SampleRows shuffled = learner.validationRows().withShuffledPrivileged(0);
    assertThat(new Validation(learner).heldOut(last, shuffled).scores())
        .isNotEqualTo(learner.validate(last).scores());
    List<Candidate> plain = learner.candidates(Method.LABELED_ONLY).subList(0, 1);
    assertThat(new Validation(learner).heldOut(plain, shuffled).scores()[0])
        .containsExactly(learner.validate(plain).scores()[0], within(1e-6));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aFitIsTheSameBeforeAndAfterValidation(Case source) {
    Learner learner = source.create().apply(row -> row);
    Learner validated = source.create().apply(row -> row);
    List<Candidate> first = candidates(learner).subList(0, 1);
    Validation validation = new Validation(validated);
    validation.heldOut(first, validation.rows().withShuffledPrivileged(0));
    List<Weighted> chosen = List.of(new Weighted(first.get(0), 1));
    Function<Learner, double[]> effects =
        one -> one.fit(chosen).reliance().stream().mapToDouble(Summary.Reliance::effect).toArray();
    assertThat(effects.apply(validated)).containsExactly(effects.apply(learner), within(1e-4));
  }

  @Test
  void validationAsksForNoFitTwice() {
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(NUMBERS, LAYOUT, UnlabeledSample.plan(FOLDS, 1000));
    Learner inner = forest(profile, new ForestSettings(4, 6, 4, "all", 0));
    List<Split.Key> asked = new ArrayList<>();
    Learner watched =
        new Learner("watched", profile, false) {
          @Override
          public List<Candidate> candidates(Method method) {
            return inner.candidates(method);
          }

          @Override
          protected SampleRows validationRows() {
            return inner.validationRows();
          }

          @Override
          protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
            splits.forEach(split -> candidates.stream().map(split::key).forEach(asked::add));
            return inner.score(candidates, splits);
          }

          @Override
          public Fit fit(List<Weighted> chosen) {
            return inner.fit(chosen);
          }
        };
    Training.run(watched, profile, OPTIONS);
    assertThat(asked)
        .doesNotHaveDuplicates()
        .anyMatch(key -> key.variant().view() == SampleRows.PrivilegedView.SHUFFLED)
        .anyMatch(key -> key.fold() == Loss.ALL_FOLDS);
  }

  @Test
  void thePlaceboChoosesAmongAllTheCandidates() {
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(NUMBERS, LAYOUT, UnlabeledSample.plan(FOLDS, 1000));
    Learner learner = forest(profile, ForestSettings.ofDepth(6).withTrees(4).withLeafRows(4));
    List<Candidate> all = learner.candidates(Method.COUPLED);
    HeldOutScores placebo =
        new Validation(learner).heldOut(all, learner.validationRows().withShuffledPrivileged(0));
    double[][] scores = new ModelSelector(learner, all, placebo, true).nestedScores(all);
    assertThat(Training.run(learner, profile, OPTIONS).summary().heldOut().placebo())
        .isCloseTo(
            IntStream.range(0, scores.length)
                .mapToDouble(
                    i -> learner.loss().error(scores[i], learner.sample().rows().get(i).label()))
                .average()
                .orElseThrow(),
            within(1e-9));
  }

  /** A candidate that was cut down to a few trees would not notice ten more. */
  @Test
  void everyForestCandidateIsValidatedWithEquallyManyTrees() {
    List<Example> rows = Generated.rows(1, 60, 10_000, 4, 2, 2, 0.3);
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(rows, LAYOUT, UnlabeledSample.plan(new Folding(2, false, 0), 10_000));
    Function<Integer, double[][]> scores =
        trees -> {
          Learner learner =
              forest(profile, ForestSettings.ofDepth(1).withTrees(trees).withLeafRows(4));
          return learner.validate(learner.candidates(Method.COUPLED).subList(0, 3)).scores();
        };
    double[][] some = scores.apply(30);
    double[][] more = scores.apply(40);
    assertThat(IntStream.range(0, 3).mapToObj(c -> Arrays.equals(some[c], more[c])))
        .containsOnly(false);
  }

  @Test
  void everyClassifierSaysWhenAClassHasNoLabel() {
    List<Example> rows =
        CLASSES.stream().map(row -> Generated.withLabel(row, 2 * row.label())).toList();
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(rows, LAYOUT, UnlabeledSample.plan(FOLDS, 1000));
    assertThat(
            List.of(
                new LogisticLearner(profile, OPTIONS, BRIEF, null),
                new IterativeLearner(SPARK, profile, OPTIONS, BRIEF, true),
                new NeuralLearner(
                    SPARK,
                    profile,
                    OPTIONS,
                    new NeuralLearner.Shape(new int[0], new int[0], true),
                    BRIEF)))
        .allSatisfy(
            learner ->
                assertThat(Training.run(learner, profile, OPTIONS).summary().warnings())
                    .filteredOn(warning -> warning.contains("numbered [1]"))
                    .hasSize(1));
  }
}
