package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.cluster.Passes;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledLinearRegression;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same table through a stage, the command line and Python's entry point. */
class WordingTest {
  @TempDir static Path folder;
  private static Path file;
  private static Dataset<Row> frame;

  /** The column that is named like a flag gives the label away. */
  @BeforeAll
  static void writeTable() throws IOException {
    Random random = new Random(0);
    List<String> lines = new ArrayList<>(List.of("x,--group,w,y"));
    for (int i = 0; i < 200; i++) {
      double x = random.nextGaussian();
      double y = x + random.nextGaussian();
      lines.add("%s,%s,%s,%s".formatted(x, 2 * y, y + random.nextGaussian(), i < 120 ? y : ""));
    }
    file = Files.write(folder.resolve("table.csv"), lines);
    frame =
        SharedSpark.get()
            .read()
            .option("header", true)
            .schema("x double, `--group` double, w double, y double")
            .csv(file.toString());
  }

  private static List<String> ofStage(int folds) {
    return new CoupledLinearRegression()
        .setLabelCol("y")
        .setPrivilegedCols("w")
        .setNumFolds(folds)
        .fit(new ColumnEncoder().setInputCols("x", "--group").fit(frame).transform(frame))
        .summary()
        .warnings();
  }

  private static Cli ofCommand(int folds) {
    Path out = folder.resolve("out" + folds);
    return Cli.run(
        "train --quiet --label y --privileged w --folds", folds, "--data", file, "--out", out);
  }

  private static String ofPython(int folds) {
    String options =
        "{'label': 'y', 'privileged': 'w', 'learner': 'linear', 'folds': '%d'}".formatted(folds);
    return FrameModel.train(frame, null, options, "train", Writer.nullWriter()).page();
  }

  @Test
  void anErrorNamesEachFrontEndsOption() {
    assertThatThrownBy(() -> ofStage(0)).hasMessageStartingWith("numFolds (setNumFolds) is 0");
    ofCommand(0).assertRefused("numFolds (--folds) is 0");
    assertThatThrownBy(() -> ofPython(0))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("folds= is 0");
  }

  @Test
  void aWarningGivesAdviceThatItsReaderCanFollowAndKeepsTheColumnsName() {
    String start =
        "gives the label away: alone it predicts the labeled rows almost exactly. If production"
            + " will not have it, ";
    assertThat(ofStage(2))
        .contains(
            "Column '--group' "
                + start
                + "take it out of the features, or move it to setPrivilegedCols.");
    assertThat(ofCommand(2).err())
        .contains("Column '--group' " + start + "name it in --privileged or --ignore.");
    assertThat(ofPython(2))
        .containsPattern("--group\\S+ " + start + "name it in privileged= or ignore=\\.");
  }

  @Test
  void anErrorOfATaskIsWordedByWhoeverCatchesIt() {
    JavaRDD<Row> rows = frame.javaRDD();
    Function<Iterator<Row>, Integer> refuse =
        part -> {
          throw BadInputException.of("Give %s.", Option.GROUP);
        };
    assertThatThrownBy(
            () -> PythonCalls.worded(() -> Passes.summarise(rows, refuse, Integer::sum, 2)))
        .hasMessage("Give group=.");
    assertThatThrownBy(
            () ->
                PythonCalls.worded(
                    () -> rows.glom().map(part -> refuse.call(part.iterator())).collect()))
        .hasMessage("Give group=.");
  }

  @Test
  void everyOptionOfAJobHasItsSpellings() {
    assertThat(
            Stream.of(TrainOptions.class, PredictOptions.class, EvaluateOptions.class)
                .flatMap(type -> NamedOptions.names(type).stream()))
        .allSatisfy(name -> assertThat(Option.named(name).flag()).isEqualTo("--" + name));
  }

  @Test
  void everyParamThatAnOptionNamesBelongsToAStage() {
    for (Option option : Option.values()) {
      if (option.param() != null) {
        assertThat(
                Stream.of(
                    new CoupledLinearRegression(), new CoupledAutoRegressor(), new ColumnEncoder()))
            .as(option.name())
            .anyMatch(stage -> stage.hasParam(option.param()));
      }
    }
  }
}
