package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.SmallTextFile;
import coupledml.model.format.SavedModel;
import coupledml.report.EvaluationReport;
import coupledml.report.EvaluationText;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A small file gives the same output, warnings and errors with Spark and without. */
class SmallFileTest {
  @TempDir static Path folder;
  private static Path awkward;

  private static String table(long seed, String... towns) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("x;town;w;shop;size;sold\n");
    for (int i = 0; i < 80; i++) {
      double x = random.nextGaussian();
      double w = random.nextGaussian();
      text.append(
          String.format(
              Locale.GERMANY,
              "%.3f;%s;%.3f;%d;%.3f;%s\n",
              x,
              towns[i % towns.length],
              w,
              i / 4,
              x + w,
              x + w > 0 ? "yes" : "no"));
    }
    return text.toString();
  }

  @BeforeAll
  static void train() throws IOException {
    Path training = Files.writeString(folder.resolve("train.csv"), table(1, "Köln", "Bonn"));
    for (String label : List.of("size", "sold")) {
      Cli.ok(
          "train --privileged w --features x,town --folds 2 --lambda 1 --keep-teacher --label",
          label,
          "--data",
          training,
          "--out",
          folder.resolve(label));
    }
    awkward =
        Files.writeString(
            folder.resolve("awkward.csv"),
            table(2, "Köln", "\"new;\n\"\"town\"\"\"", "") + "\n900,5;Bonn;0,1;1;;\n",
            StandardCharsets.ISO_8859_1);
  }

  private static JobSession session(boolean withSpark, StringWriter messages) {
    Progress progress = new Progress(new PrintWriter(messages, true), true);
    return withSpark
        ? new JobSession(JobSession.copyOf(SharedSpark.get()), progress)
        : new JobSession(progress);
  }

  /** The file that is written, and the warnings. */
  private static List<String> predicted(boolean withSpark, String label, Path data)
      throws IOException {
    StringWriter messages = new StringWriter();
    Path out = folder.resolve("scored.csv");
    try (JobSession session = session(withSpark, messages)) {
      HadoopFolder model = HadoopFolder.of(session.hadoop(), folder.resolve(label).toString());
      Map<String, Object> options =
          label.equals("size") ? Map.of("interval", 0.8, "explain", true) : Map.of("explain", true);
      new ScoringJob(session, SavedModel.read(model).model(), ReadOptions.DETECT)
          .predict(
              data.toString(),
              NamedOptions.fill(PredictOptions.class, options),
              out.toString(),
              true);
    }
    return List.of(Files.readString(out), messages.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"size", "sold"})
  void predictWritesTheSameBytesAndWarnings(String label) throws IOException {
    List<String> onDriver = predicted(false, label, awkward);

    assertThat(onDriver).isEqualTo(predicted(true, label, awkward));
    assertThat(onDriver.get(1)).contains("not UTF-8", "'town'", "'x'");
  }

  private static EvaluationReport evaluated(boolean withSpark, String label) throws IOException {
    Map<String, Object> options = Map.of("group", "shop", "against", folder.resolve(label) + "");
    try (JobSession session = session(withSpark, new StringWriter())) {
      return EvaluationJob.ofFolder(
              session,
              NamedOptions.fill(EvaluateOptions.class, options),
              folder.resolve(label).toString())
          .onFile(awkward.toString(), ReadOptions.DETECT);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"size", "sold"})
  void evaluateGivesTheSameFiguresAndWarnings(String label) throws IOException {
    EvaluationReport onDriver = evaluated(false, label);
    EvaluationReport onSpark = evaluated(true, label);

    assertThat(EvaluationText.of(onDriver)).isEqualTo(EvaluationText.of(onSpark));
    assertThat(onDriver.warnings()).isNotEmpty().containsExactlyElementsOf(onSpark.warnings());
  }

  @Test
  void aBadRowGivesTheSameError() throws IOException {
    Path broken = Files.writeString(folder.resolve("broken.csv"), table(3, "Bonn") + "1;2\n");

    assertThat(catchThrowable(() -> predicted(false, "size", broken)))
        .isInstanceOf(BadInputException.class)
        .hasMessage(catchThrowable(() -> predicted(true, "size", broken)).getMessage());
  }

  @Test
  void otherTablesAreLeftToSpark() throws IOException {
    Path large = Files.writeString(folder.resolve("large.csv"), "x,y\n" + "1,2\n".repeat(300_000));
    Path json = Files.writeString(folder.resolve("rows.jsonl"), "{\"x\": 1}\n");

    assertThat(List.of(awkward, large, json, folder, folder.resolve("absent.csv")))
        .filteredOn(path -> SmallTextFile.isAt(path + "", ReadOptions.DETECT, new Configuration()))
        .containsExactly(awkward);
  }
}
