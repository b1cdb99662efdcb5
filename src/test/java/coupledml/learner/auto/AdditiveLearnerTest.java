package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.report.BlendComparison;
import coupledml.model.report.Constraint;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledModel;
import coupledml.testing.Cli;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdditiveLearnerTest {
  private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);

  @TempDir static Path folder;
  private static Path table;

  /** The cost rises with income, debt and the date. One income is a code for "not known". */
  @BeforeAll
  static void writeTable() throws IOException {
    Random random = new Random(31);
    StringBuilder text = new StringBuilder("income,debt,day,region,audit,cost,grade\n");
    for (int i = 0; i < 600; i++) {
      double income = 50 + 10 * random.nextGaussian();
      double debt = random.nextDouble();
      int day = random.nextInt(700);
      double audit = random.nextGaussian();
      double cost = 20 + 0.2 * income + 6 * debt + day / 200.0 + Math.sin(day / 58.0) + audit;
      text.append(
          String.format(
              Locale.ROOT,
              "%.2f,%.3f,%s,%s,%.3f,%s,%s\n",
              i == 7 ? 999_999 : income,
              debt,
              FIRST_DAY.plusDays(day),
              List.of("north", "south", "west").get(i % 3),
              audit,
              i < 100 ? cost : "",
              i < 100 ? List.of("a", "b", "c").get(i % 3) : ""));
    }
    table = Files.writeString(folder.resolve("loans.csv"), text);
  }

  private static CoupledModel<?> fit(CoupledEstimator<?, ?> stage, List<Example> rows) {
    return stage.setPrivilegedCols("w").fit(SharedSpark.frame(rows));
  }

  private static CoupledEstimator<?, ?> auto(int classes, String student) {
    return classes == 0
        ? new CoupledAutoRegressor().setStudents(student).setNumFolds(0)
        : new CoupledAutoClassifier().setStudents(student).setNumFolds(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 3})
  void itBeatsTheLinearStudentAndItsOwnLabeledOnlyModel(int classes) {
    List<Example> all = Curved.rows(1, 4000);
    all = classes == 0 ? all : Generated.classes(all, classes);
    List<Example> rows = Curved.labelFirst(150, all.subList(0, 1500));
    List<Example> test = all.subList(1500, all.size());
    CoupledModel<?> additive = fit(auto(classes, "additive"), rows);
    CoupledModel<?> labeledOnly = fit(auto(classes, "additive").setMethod("labeledOnly"), rows);

    assertThat(Curved.error(additive, test))
        .isLessThan(0.85 * Curved.error(fit(auto(classes, "linear"), rows), test))
        .isLessThan(Curved.error(labeledOnly, test));
    assertThat(AdditivePredictor.within(labeledOnly.deployment().predictor())).isNotEmpty();
  }

  @Test
  void theReportGivesTheCostOfLeavingOutAnInteraction() {
    List<Example> rows = Curved.labelFirst(150, Curved.rows(1, 1000));
    List<Example> test = Curved.rows(2, 3000);
    CoupledModel<?> blend = fit(new CoupledAutoRegressor().setNumFolds(3), rows);
    CoupledModel<?> additive =
        fit(new CoupledAutoRegressor().setStudents("additive").setMaxPairs(0).setNumFolds(3), rows);
    BlendComparison found = BlendComparison.SECTION.in(additive.summary()).orElseThrow();

    assertThat(found.error()).isCloseTo(additive.summary().heldOut().coupled(), within(1e-9));
    assertThat(found.blendError()).isCloseTo(blend.summary().heldOut().coupled(), within(1e-9));
    assertThat(Curved.error(additive, test) / Curved.error(blend, test) - 1)
        .isGreaterThan(0.2)
        .isBetween(found.excess().low(), found.excess().high());
    assertThat(BlendComparison.SECTION.in(blend.summary())).isEmpty();
  }

  @Test
  void constraintsHoldForOutliersAndDatesAndAWrongOneIsNamed() throws IOException {
    Path out = folder.resolve("constrained");
    Cli run =
        Cli.ok(
            "train --label cost --privileged audit --ignore grade --learner auto --folds 0",
            "--increasing inc*,day --decreasing debt --data",
            table,
            "--out",
            out);
    Scorer scorer = Scorer.load(out);
    Summary summary = Cli.report(out);
    double[] byIncome =
        DoubleStream.of(-1e9, 0, 30, 45, 50, 55, 70, 200, 999_999, 1e12)
            .map(income -> cost(scorer, income, 0))
            .toArray();
    double[] byDay = IntStream.range(-50, 800).mapToDouble(day -> cost(scorer, 50, day)).toArray();

    assertThat(byIncome).isSorted();
    assertThat(byIncome[6] - byIncome[2]).isGreaterThan(4);
    assertThat(byDay).isSorted();
    assertThat(byDay[700] - byDay[50]).isGreaterThan(1);
    assertThat(summary.learner()).isEqualTo("additive");
    assertThat(Constraint.SECTION.in(summary).orElseThrow())
        .contains(new Constraint("debt", "decreasing"), new Constraint("day", "increasing"));
    assertThat(summary.warnings())
        .anyMatch(warning -> warning.contains("nearest end") && warning.contains("income"))
        .filteredOn(warning -> warning.contains("contradict the constraint"))
        .singleElement()
        .asString()
        .contains("debt", "--decreasing");
    assertThat(run.out()).contains("auto trained an additive model");
  }

  @Test
  void aUserWhoChoseTheAdditiveLearnerIsNotToldThatAConstraintChoseIt() {
    Cli run =
        Cli.ok(
            "train --label cost --privileged audit --ignore grade --learner additive --folds 0",
            "--increasing income --data",
            table,
            "--out",
            folder.resolve("chosen"));

    assertThat(run.out())
        .contains("The prediction never falls as 'income' increases.\n")
        .doesNotContain("auto trained");
  }

  private static double cost(Scorer scorer, double income, int day) {
    String date = FIRST_DAY.plusDays(day).toString();
    return scorer
        .score(Map.of("income", income, "debt", 0.5, "day", date, "region", "west"))
        .value();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cost | --learner forest --increasing debt | The forest learner does not support"
            + " --increasing",
        "cost | --decreasing debt | Give --learner additive",
        "cost | --learner auto --increasing region | not read as a single number or date",
        "cost | --learner auto --increasing audit | privileged",
        "cost | --learner auto --increasing dept | debt",
        "cost | --learner auto --increasing debt --decreasing d* | is in both",
        "cost | --learner auto --increasing debt --set students=linear | needs the additive"
            + " student",
        "cost | --learner auto --set students=additive,linear | cannot be blended",
        "cost | --learner auto --set maxPairs=2 | only the additive student has pairs",
        "cost | --learner additive --set students=linear | trains only the additive student",
        "grade | --learner additive --increasing debt | has 3 classes"
      })
  void whatCannotBeKeptIsRefused(String label, String flags, String message) {
    Cli.run(
            "train --privileged audit --features income,debt,day,region --label",
            label,
            flags,
            "--data",
            table,
            "--out",
            folder.resolve("refused"))
        .assertRefused(message);
  }

  @Test
  void aStageNamesItsParamWhenAColumnIsUnknown() {
    assertThatThrownBy(
            () -> fit(new CoupledAutoRegressor().setIncreasingCols("age"), Curved.rows(1, 50)))
        .hasMessageContainingAll("setIncreasingCols", "age");
  }
}
