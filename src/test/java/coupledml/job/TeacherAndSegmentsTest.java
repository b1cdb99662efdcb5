package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.model.Scorer;
import coupledml.model.report.PopulationEstimate;
import coupledml.model.report.SegmentReport;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLinearRegressionModel;
import coupledml.spark.LabeledRowsEvaluator;
import coupledml.testing.Cli;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kept teacher, the mean label and the segments, on a table whose hidden labels are known. */
class TeacherAndSegmentsTest {
  private static final int ROWS = 400;
  private static final int LABELS = 90;
  private static final String NUMBER = "--label y --ignore c,day ";
  private static final String CLASSES = "--label c --ignore y,day ";
  private static final String FIXED = " --lambda 1 --alpha-f 1 --alpha-g 1";

  @TempDir Path folder;
  private final double[] labels = new double[ROWS];
  private final List<Map<String, Object>> rows = new ArrayList<>();
  private Path table;

  /** W explains most of the label. The south lies 2 higher, and the island has no label. */
  @BeforeEach
  void writeTable() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("a,region,code,w,day,y,c\n");
    for (int i = 0; i < ROWS; i++) {
      double a = random.nextGaussian();
      double w = random.nextGaussian();
      String region = i >= ROWS - 8 ? "<island>" : i % 2 == 0 ? "north" : "South";
      String code = "k" + random.nextInt(30);
      labels[i] = 0.5 * a + 2 * w + (region.equals("South") ? 2 : 0) + 0.3 * random.nextGaussian();
      rows.add(Map.of("a", a, "region", region, "code", code, "w", w));
      text.append(
          "%s,%s,%s,%s,2024-0%d-15,%s\n"
              .formatted(
                  a,
                  region,
                  code,
                  w,
                  1 + i % 3,
                  i < LABELS ? labels[i] + (labels[i] > 1 ? ",yes" : ",no") : ","));
    }
    table = Files.writeString(folder.resolve("table.csv"), text);
  }

  private Path train(String flags) {
    Path out = folder.resolve("out");
    Cli.ok(
        "train --quiet --overwrite --privileged w --data",
        table,
        flags,
        flags.contains("--folds") ? "" : "--folds 3",
        "--out",
        out);
    return out;
  }

  private double errorOnUnlabeledRows(Scorer scorer, boolean classes) {
    return IntStream.range(LABELS, ROWS)
        .mapToDouble(
            i ->
                Math.pow(
                    scorer.score(rows.get(i)).value()
                        - (classes ? labels[i] > 1 ? 1 : 0 : labels[i]),
                    2))
        .average()
        .orElseThrow();
  }

  private static List<SegmentReport> segments(Path out) {
    return SegmentReport.SECTION.in(Scorer.load(out).summary()).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        NUMBER + "--learner auto",
        NUMBER + "--folds 0" + FIXED,
        NUMBER + "--learner forest --lambda 1 --set numTrees=4 --set maxIter=2",
        CLASSES + "--learner auto --folds 0",
        CLASSES + "--learner linear" + FIXED,
        CLASSES + FIXED
      })
  void theKeptTeacherFillsInLabelsFarBetterThanTheModel(String flags) {
    Path out = train(flags + " --keep-teacher");
    Scorer teacher = Scorer.load(out.resolve("teacher"));
    boolean classes = flags.startsWith(CLASSES);

    assertThat(teacher.columns()).containsExactlyInAnyOrder("a", "region", "code", "w");
    assertThat(errorOnUnlabeledRows(teacher, classes))
        .isLessThan(0.5 * errorOnUnlabeledRows(Scorer.load(out), classes));
    assertThat(out.resolve("teacher/report.html")).content().contains("This is the teacher");
  }

  @Test
  void itHasIntervalsAndReasonsAndTheNextRunRemovesIt() throws IOException {
    Path out = train(NUMBER + FIXED + " --keep-teacher");
    Path filled = folder.resolve("filled.csv");
    Cli.ok(
        "predict --quiet --interval 0.9 --explain --model",
        out.resolve("teacher"),
        "--data",
        table,
        "--out",
        filled);
    List<Row> scored =
        SharedSpark.get()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(filled.toString())
            .collectAsList();

    assertThat(
            IntStream.range(LABELS, ROWS)
                .filter(
                    i ->
                        scored.get(i).<Double>getAs("lower") <= labels[i]
                            && labels[i] <= scored.get(i).<Double>getAs("upper"))
                .count())
        .isBetween(250L, 309L);
    assertThat(scored.get(0).schema().fieldNames())
        .anyMatch(name -> name.matches("contribution.w"));

    assertThat(train(NUMBER + FIXED).resolve("teacher")).doesNotExist();
  }

  @Test
  void aStageOffersItsTeacherButNeverSavesIt() throws IOException {
    Dataset<Row> frame = SharedSpark.frame(Generated.rows(1, 60, 100, 3, 2, 2, 0.1));
    CoupledLinearRegressionModel model =
        new CoupledLinearRegression()
            .setPrivilegedCols("w")
            .setNumFolds(3)
            .setKeepTeacher(true)
            .setSegmentCol("weight")
            .fit(frame);
    String teacherPath = folder.resolve("teacher").toString();
    model.copy(ParamMap.empty()).teacher().save(teacherPath);
    LabeledRowsEvaluator rmse = new LabeledRowsEvaluator();

    assertThat(rmse.evaluate(PipelineModel.load(teacherPath).transform(frame)))
        .isLessThan(0.3 * rmse.evaluate(model.transform(frame)));
    assertThat(SegmentReport.SECTION.in(model.summary()).orElseThrow())
        .singleElement()
        .extracting(SegmentReport::rows)
        .isEqualTo(160L);
    assertThat(SerializationUtils.roundtrip(model).hasTeacher()).isFalse();
    model.save(folder.resolve("model").toString());
    assertThatThrownBy(
            CoupledLinearRegressionModel.load(folder.resolve("model").toString())::teacher)
        .hasMessageContaining("keepTeacher");
  }

  @Test
  void theMeanLabelIsFoundOverallAndInEachSegment() {
    Path out = train(NUMBER + FIXED + " --by region");
    PopulationEstimate mean =
        PopulationEstimate.SECTION.in(Scorer.load(out).summary()).orElseThrow().get(0);

    assertThat(mean.name()).isEqualTo("y");
    assertThat(StatUtils.mean(labels)).isBetween(mean.low(), mean.high());
    assertThat(mean.labelsAlone().estimate())
        .isCloseTo(StatUtils.mean(labels, 0, LABELS), within(1e-9));
    assertThat(mean.high() - mean.low())
        .isLessThan(0.4 * (mean.labelsAlone().high() - mean.labelsAlone().low()));
    assertThat(mean.equivalentLabels()).isBetween(2L * LABELS, (long) ROWS);

    List<SegmentReport> segments = segments(out);
    assertThat(segments)
        .extracting(SegmentReport::value)
        .containsExactly("<island>", "north", "South");
    assertThat(segments).extracting(SegmentReport::rows).containsExactly(8L, 196L, 196L);
    assertThat(segments.get(0).note()).startsWith("Too few labels");
    PopulationEstimate south = segments.get(2).population().get(0);
    assertThat(
            IntStream.range(0, ROWS - 8)
                .filter(i -> i % 2 == 1)
                .mapToDouble(i -> labels[i])
                .average()
                .orElseThrow())
        .isBetween(south.low(), south.high());
    assertThat(out.resolve("report.html"))
        .content()
        .contains("&lt;island&gt;")
        .doesNotContain("<island>");
  }

  @Test
  void segmentsOfTwoClassesHaveTheirErrorRatesAndLeaveTheModelAsItWas() {
    double without = errorOnUnlabeledRows(Scorer.load(train(CLASSES + FIXED)), true);
    Path out = train(CLASSES + FIXED + " --by day");

    assertThat(errorOnUnlabeledRows(Scorer.load(out), true)).isEqualTo(without);
    assertThat(segments(out))
        .extracting(SegmentReport::value)
        .containsExactly("2024-01", "2024-02", "2024-03");
    SegmentReport january = segments(out).get(0);
    assertThat(january.population())
        .extracting(PopulationEstimate::name)
        .containsExactly("no", "yes");
    double positives = january.population().get(1).labelsAlone().estimate();
    ToDoubleFunction<String> rate = name -> january.quality().get(name).estimate();
    assertThat(rate.applyAsDouble("flagged"))
        .isCloseTo(
            positives * (1 - rate.applyAsDouble("falseNegativeRate"))
                + (1 - positives) * rate.applyAsDouble("falsePositiveRate"),
            within(1e-9));
  }

  @Test
  void aNumberIsCutIntoFifthsAndTheLabelIsRefused() {
    assertThat(segments(train(NUMBER + FIXED + " --by a")))
        .hasSize(5)
        .allSatisfy(fifth -> assertThat(fifth.rows()).isBetween(72L, 88L));
    Cli.run("train --privileged w --by y --data", table, NUMBER, "--out", folder.resolve("no"))
        .assertRefused("--by names the label 'y'");
  }

  /** The table's mean less the other segments' means would be the one remaining label. */
  @Test
  void aSavedModelsSegmentsDoNotGiveOneLabelAway() throws IOException {
    Files.writeString(table, Files.readString(table).replaceFirst(",north,", ",east,"));
    Path out = train(NUMBER + FIXED + " --by region");
    assertThat(out.resolve("report.html")).content().doesNotContain("saved model");
    assertThat(segments(out))
        .filteredOn(segment -> !segment.population().isEmpty())
        .extracting(SegmentReport::value)
        .containsExactly("South");
  }

  @Test
  void evaluateGivesEachOfSeveralClassesItsShareOfASegment() throws IOException {
    Files.writeString(
        table,
        IntStream.range(0, 80)
            .mapToObj(
                i ->
                    "%d,%d,%s,%s\n"
                        .formatted(
                            i % 7,
                            i % 11,
                            i < 40 ? "old" : "new",
                            i < 10 ? "p" : i < 60 ? "q" : "r"))
            .collect(Collectors.joining("", "a,w,shop,y\n", "")));
    Path checked = folder.resolve("checked");
    Cli.ok(
        "evaluate --quiet --by shop --model",
        train("--label y --ignore shop --folds 0 --method labeled-only --alpha-f 1"),
        "--data",
        table,
        "--out",
        checked);

    JsonObject old =
        JsonParser.parseString(Golden.read(checked.resolve("evaluation.json")))
            .getAsJsonObject()
            .getAsJsonArray("segments")
            .get(1)
            .getAsJsonObject();
    assertThat(
            Stream.of("p", "q", "r")
                .mapToDouble(
                    name -> Golden.number(old.getAsJsonObject("classShares").get(name), "estimate"))
                .toArray())
        .containsExactly(new double[] {0.25, 0.75, 0}, within(1e-9));
  }

  @Test
  void pastFiftyValuesTheRareOnesArePooled() throws IOException {
    Files.writeString(
        table,
        IntStream.range(0, 700)
            .mapToObj(
                i ->
                    "%d,%d,v%d,%s\n"
                        .formatted(i % 7, i % 11, i < 600 ? i % 50 : i, i % 5 == 0 ? i % 3 : ""))
            .collect(Collectors.joining("", "a,w,shop,y\n", "")));
    List<SegmentReport> segments =
        segments(train("--label y --task regression --ignore shop --by shop" + FIXED));
    assertThat(segments).hasSize(51);
    assertThat(segments.get(50))
        .extracting(SegmentReport::value, SegmentReport::rows)
        .containsExactly("(other)", 100L);
  }
}
