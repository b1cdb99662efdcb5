package coupledml.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.job.TrainedFolder;
import coupledml.model.Scorer;
import coupledml.model.format.LocalFolder;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.ml.PipelineModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What --overwrite does to a user's files, through the commands. */
class OverwriteTest {
  private static final Path RELEASED = Path.of("src/test/resources/models/v1");
  private static final Path MODEL = RELEASED.resolve("linear");
  private static final String TRAIN =
      "--label y --privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 1 --overwrite --out";

  @TempDir Path folder;

  @Test
  void trainLeavesTheUsersFilesWhereTheyAre() throws IOException {
    Path real = Files.createDirectory(folder.resolve("run 10:00"));
    Path out = Files.createSymbolicLink(folder.resolve("latest"), real);
    Cli.ok("train --data", Golden.TABLE, TRAIN, real);
    Path stages = out.resolve("model/stages");
    Path stage = stages.resolve(new LocalFolder(stages).names().get(0));
    List<Path> mine =
        List.of(
            out.resolve("log 10:00.txt"),
            out.resolve("model/a:b"),
            stages.resolve("1_notes"),
            stage.resolve("notes"));
    for (Path file : mine) {
      Files.writeString(file, "mine");
    }
    Path broken = Files.createSymbolicLink(out.resolve("model/metadata/_link"), Path.of("gone"));
    Cli.ok("train --data", Golden.TABLE, TRAIN, out);
    Cli.ok(
        "train --data", Golden.TABLE, "--method two-stage", TRAIN.replace("--lambda 1", ""), out);
    assertThat(mine).allSatisfy(file -> assertThat(file).hasContent("mine"));
    assertThat(List.of(out, broken)).allMatch(Files::isSymbolicLink);
    assertThat(Scorer.load(out).summary().method()).isEqualTo("twoStage");
    assertThat(PipelineModel.load(out.resolve("model").toString()).stages()).hasSize(2);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("run 10:00", "latest");
  }

  @Test
  void predictDoesNotReplaceTheFilesUnderALog() throws IOException {
    for (String log : List.of("_delta_log", "_spark_metadata", ".hoodie")) {
      Path out = folder.resolve("t" + log + ".parquet");
      Files.createDirectories(out.resolve(log));
      Path part = Files.writeString(out.resolve("part-00000-a.snappy.parquet"), "rows");
      Cli.run("predict --overwrite --model", MODEL, "--data", Golden.TABLE, "--out", out)
          .assertRefused("log");
      assertThat(part).hasContent("rows");
    }
  }

  @Test
  void trainKnowsEveryFileOfEverySavedModel() throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("src/test/resources/models"))) {
      assertThat(
              all.map(path -> path + (Files.isDirectory(path) ? "/" : ""))
                  .filter(path -> path.contains("/model/"))
                  .map(path -> path.substring(path.indexOf("/model/"))))
          .isNotEmpty()
          .allMatch(TrainedFolder.KIND.entries().asMatchPredicate());
    }
  }

  @Test
  void aPipelineWithoutItsEncoderIsRefused() throws IOException {
    Path stages = RELEASED.resolve("linear-mixed-columns/model/stages");
    String last = new LocalFolder(stages).names().get(1);
    for (String name : List.of("model.json", "metadata/part-00000")) {
      Path copy = folder.resolve("model/stages").resolve(last).resolve(name);
      Files.createDirectories(copy.getParent());
      Files.copy(stages.resolve(last).resolve(name), copy);
    }
    FileUtils.copyDirectory(
        stages.resolveSibling("metadata").toFile(), folder.resolve("model/metadata").toFile());
    assertThatThrownBy(() -> Scorer.load(folder))
        .hasMessageContaining(new LocalFolder(stages).names().get(0) + " is missing");
  }

  private static Cli predict(Object data, Path out) {
    return Cli.run("predict --prefix p --overwrite --model", MODEL, "--data", data, "--out", out);
  }

  @Test
  void predictReplacesOnlyPartsAndNeverItsInput() throws IOException {
    Path out = folder.resolve("scored.parquet");
    assertThat(predict(Golden.TABLE, out).status()).isZero();
    Path hidden = Files.writeString(out.resolve("_SUCCESS notes"), "mine");
    assertThat(predict(Golden.TABLE, out).status()).isZero();
    assertThat(SharedSpark.get().read().parquet(out.toString()).count()).isEqualTo(200);
    predict(out.resolve("part-*"), out).assertRefused("apart from the input");
    Path visible = Files.writeString(out.resolve("part-list.txt"), "mine");
    predict(Golden.TABLE, out).assertRefused("no other files");
    assertThat(List.of(hidden, visible)).allSatisfy(file -> assertThat(file).hasContent("mine"));
    Path input = Files.copy(Golden.TABLE, folder.resolve("in.csv"));
    predict(Files.createSymbolicLink(folder.resolve("link.csv"), input), input)
        .assertRefused("apart from the input");
  }

  @Test
  void anOutputsNameMayHoldAColon() {
    assertThat(predict(Golden.TABLE, folder.resolve("at 10:00.csv")).status()).isZero();
    Cli.ok("export --model", MODEL, "--onnx", folder.resolve("at 10:00.onnx"));
    Cli.ok("export --overwrite --model", MODEL, "--onnx", folder.resolve("at 10:00.onnx"));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("at 10:00.csv", "at 10:00.onnx");
  }
}
