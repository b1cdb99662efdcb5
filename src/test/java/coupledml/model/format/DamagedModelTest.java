package coupledml.model.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.job.FrameModel;
import coupledml.model.Scorer;
import coupledml.spark.CoupledRandomForestRegressionModel;
import coupledml.spark.CoupledRegressionModel;
import coupledml.spark.CoupledRegressor;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.LinearRegression;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way of loading refuses a damaged model, and names the file. */
class DamagedModelTest {
  private static final Path RELEASED = Path.of("src/test/resources/models/v1/linear-mixed-columns");

  @TempDir static Path trained;
  @TempDir Path folder;

  enum Damage {
    MISSING,
    EMPTY,
    TRUNCATED,
    CHANGED;

    /** Spark chooses the ending of a metadata file's name, so that of a lost one is not known. */
    String nameOf(Path file) {
      return this == MISSING ? file.toString().replaceFirst("part-.*", "part-*") : file.toString();
    }

    void apply(Path file) throws IOException {
      byte[] bytes = Files.readAllBytes(file);
      switch (this) {
        case MISSING -> Files.delete(file);
        case EMPTY -> Files.write(file, new byte[0]);
        case TRUNCATED -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
        case CHANGED -> {
          // One digit becomes another, so that JSON stays well formed.
          int at = bytes.length - 1;
          while (!file.endsWith("trees.bin")
              && !(Character.isDigit(bytes[at]) && Character.isDigit(bytes[at - 1]))) {
            at--;
          }
          bytes[at] ^= 1;
          Files.write(file, bytes);
        }
      }
    }
  }

  @BeforeAll
  static void train() {
    Golden.table().write().parquet(trained + "/data");
    Cli.ok(
        "train --learner forest --set numTrees=3 --label y --privileged w1 --features x1,x2",
        "--folds 2 --lambda 1 --data",
        trained.resolve("data"),
        "--out",
        trained.resolve("out"));
  }

  /** A copy without Hadoop's own checksums, as an object store or a version control keeps it. */
  private Path copy(Path model) throws IOException {
    Path copy = Files.createTempDirectory(folder, "copy");
    FileUtils.copyDirectory(
        model.resolve("model").toFile(), copy.toFile(), file -> !file.getName().endsWith(".crc"));
    return copy;
  }

  private static List<Path> files(Path model) throws IOException {
    try (Stream<Path> all = Files.walk(model)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !file.getFileName().toString().matches("[._].*"))
          .map(model::relativize)
          .sorted()
          .toList();
    }
  }

  private static Path stage(Path model, int number) throws IOException {
    try (Stream<Path> stages = Files.list(model.resolve("stages"))) {
      return stages.sorted().toList().get(number);
    }
  }

  private static void assertDamaged(ThrowingCallable load, Object file) {
    assertThatThrownBy(load)
        .as("%s", file)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file + " is missing or damaged");
  }

  private void assertRefusedWithoutSparksReader(Path model, Object file) throws IOException {
    assertDamaged(() -> Scorer.load(model), file);
    ZipFolder archive = new ZipFolder();
    for (Path each : files(model)) {
      archive.write("model/" + each, Files.readAllBytes(model.resolve(each)));
    }
    byte[] bytes = archive.toArchive();
    try (FileSystem zip = FileSystems.newFileSystem(Files.write(folder.resolve("m.zip"), bytes))) {
      assertDamaged(() -> Scorer.load(zip.getPath("/")), file);
    }
    // These two are Python's pickle and load.
    assertDamaged(() -> FrameModel.ofFiles(bytes), file);
    assertDamaged(() -> FrameModel.load(null, model.toString()), file);
    Cli.run("evaluate --data", trained.resolve("data"), "--model", model)
        .assertRefused(file + " is missing or damaged");
  }

  @ParameterizedTest
  @EnumSource
  void eachFileOfANewModelIsChecked(Damage damage) throws IOException {
    List<Path> files = files(trained.resolve("out/model"));
    assertThat(files).hasSize(6);
    for (Path file : files) {
      Path model = copy(trained.resolve("out"));
      damage.apply(model.resolve(file));
      String named = damage.nameOf(file);
      assertRefusedWithoutSparksReader(model, named);
      if (model.resolve(file).startsWith(stage(model, 1))) {
        String stage = stage(model, 1).toString();
        assertDamaged(() -> CoupledRandomForestRegressionModel.load(stage), named);
        assertDamaged(() -> Scorer.load(stage), named);
      }
      // Spark reads the metadata first, and has errors of its own for that.
      if (!file.endsWith("part-00000")) {
        assertDamaged(() -> PipelineModel.load(model.toString()), file);
      }
    }
  }

  @Test
  void noBitOfAStagesMetadataCanChangeUnnoticed() throws IOException {
    Path stage = stage(copy(trained.resolve("out")), 1);
    Path file = stage.resolve("metadata/part-00000");
    byte[] bytes = Files.readAllBytes(file);
    for (int at = 0; at < bytes.length; at++) {
      byte[] changed = bytes.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      Files.write(file, changed);
      assertDamaged(() -> Scorer.load(stage), file);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MISSING", "EMPTY", "TRUNCATED"})
  void aReleasedModelIsCheckedAsFarAsItCanBe(Damage damage) throws IOException {
    for (Path file : files(RELEASED.resolve("model"))) {
      Path model = copy(RELEASED);
      damage.apply(model.resolve(file));
      String named = damage.nameOf(file);
      assertRefusedWithoutSparksReader(model, named);
    }
  }

  @Test
  void hadoopsChecksumsGuardAReleasedModelThatHasThem() throws IOException {
    Path model = copy(RELEASED);
    Path file = stage(model, 1).resolve("model.json");
    byte[] bytes = Files.readAllBytes(file);
    try (var out =
        org.apache.hadoop.fs.FileSystem.getLocal(new org.apache.hadoop.conf.Configuration())
            .create(new org.apache.hadoop.fs.Path(file.toString()))) {
      out.write(bytes);
    }
    assertThat(Scorer.load(model).summary()).isNotNull();
    Damage.CHANGED.apply(file);
    assertDamaged(() -> Scorer.load(model), file);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aMissingStageIsNamed(int number) throws IOException {
    for (Path source : List.of(trained.resolve("out"), RELEASED)) {
      Path model = copy(source);
      Path stage = stage(model, number);
      FileUtils.deleteDirectory(stage.toFile());
      assertRefusedWithoutSparksReader(model, model.relativize(stage));
    }
  }

  @Test
  void sparksModelsInsideOursLoadFromAnyFolderAndAreChecked() throws IOException {
    Path saved = folder.resolve("saved[1]");
    new CoupledRegressor()
        .setRegressorF(new LinearRegression())
        .setRegressorG(new LinearRegression())
        .setLabelCol("y")
        .setPrivilegedCols("w1")
        .setLambdas(0)
        .setNumFolds(0)
        .fit(
            new VectorAssembler()
                .setInputCols(new String[] {"x1"})
                .setOutputCol("features")
                .transform(Golden.table()))
        .save(saved.toString());
    assertThat(CoupledRegressionModel.load(saved.toString()).models()).hasSize(1);
    Path data = files(saved).stream().filter(file -> file.startsWith("part0/data")).findAny().get();
    Damage.MISSING.apply(saved.resolve(data));
    assertDamaged(() -> CoupledRegressionModel.load(saved.toString()), data);
  }
}
