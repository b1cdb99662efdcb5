package coupledml.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import coupledml.model.Scorer;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledRegressionModel;
import coupledml.spark.CoupledRegressor;
import coupledml.testing.Cli;
import coupledml.testing.FaultyFileSystem;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Outputs and saved stages under Hadoop settings that clusters often have. */
class HadoopSettingsTest {
  private static final String COMPRESS = "mapreduce.output.fileoutputformat.compress";
  private static final Path MODEL = Path.of("src/test/resources/models/v1/linear");
  private static final String TRAIN =
      "--label y --privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 1 --overwrite --out";

  private final SparkSession spark = SharedSpark.get();
  private final Configuration hadoop = spark.sparkContext().hadoopConfiguration();
  private final Configuration before = new Configuration(hadoop);

  @TempDir Path folder;

  /** The local disk under a scheme that only a session's settings can name. */
  public static final class SessionDisk extends FaultyFileSystem.Disk {
    @Override
    public URI getUri() {
      return URI.create("session:///");
    }
  }

  @org.junit.jupiter.api.AfterEach
  void restore() {
    List.of(COMPRESS, COMPRESS + ".codec").forEach(key -> hadoop.set(key, before.get(key)));
  }

  private void compress(String codec) {
    hadoop.set(COMPRESS, "true");
    hadoop.set(COMPRESS + ".codec", "org.apache.hadoop.io.compress." + codec + "Codec");
  }

  private Path predict(String name) {
    Cli.ok("predict --model", MODEL, "--data", Golden.TABLE, "--out", folder.resolve(name));
    return folder.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "jsonl"})
  void aTextOutputIsNeverCompressed(String format) {
    Path plain = predict("plain." + format);
    compress("Default");
    assertThat(predict("other." + format)).hasSameBinaryContentAs(plain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void aFolderOutputReadsBack(String format) {
    compress("Gzip");
    assertThat(
            spark
                .read()
                .format(format)
                .load(predict("out." + format).toString())
                .where("prediction IS NOT NULL")
                .count())
        .isEqualTo(200);
  }

  private static CoupledRegressor anyRegressor() {
    return new CoupledRegressor()
        .setRegressorF(new LinearRegression().setRegParam(0.3))
        .setLabelCol("y")
        .setPrivilegedCols("w1")
        .setMethod("labeledOnly")
        .setNumFolds(0);
  }

  @Test
  void nestedStagesLoadWhateverTheCodec() throws IOException {
    Dataset<Row> rows = Golden.assembler().transform(Golden.table());
    CoupledRegressionModel model = anyRegressor().fit(rows);
    compress("Snappy");
    model.save(folder + "/model");
    assertThat(CoupledRegressionModel.load(folder + "/model").transform(rows).first())
        .isEqualTo(model.transform(rows).first());
    compress("Default");
    anyRegressor().save(folder + "/estimator");
    assertThat(
            ((LinearRegression) CoupledRegressor.load(folder + "/estimator").getRegressorF())
                .getRegParam())
        .isEqualTo(0.3);
  }

  @Test
  void theScorerReadsACompressedPipeline() throws IOException {
    CoupledLinearRegression stage =
        new CoupledLinearRegression().setLabelCol("y").setPrivilegedCols("w1");
    PipelineModel fitted =
        new Pipeline()
            .setStages(new PipelineStage[] {Golden.assembler(), stage})
            .fit(Golden.table());
    for (String codec : List.of("Default", "Gzip", "BZip2")) {
      compress(codec);
      fitted.save(folder.resolve(codec).toString());
    }
    assertThat(Scorer.load(folder.resolve("Default")).columns()).containsExactly(Golden.X);
    assertThat(Scorer.load(folder.resolve("Gzip")).columns()).containsExactly(Golden.X);
    assertThatThrownBy(() -> Scorer.load(folder.resolve("BZip2")))
        .hasMessageContaining("last stage alone");
    Cli.ok("export --model", folder.resolve("BZip2"), "--onnx", folder.resolve("f.onnx"));
  }

  @Test
  void whatTrainSavesLoadsAndIsReplacedWhateverTheCodec() {
    compress("Snappy");
    Cli.ok("train --data", Golden.TABLE, TRAIN, folder);
    Cli.ok("train --data", Golden.TABLE, TRAIN, folder);
    assertThat(Scorer.load(folder).columns()).containsExactly(Golden.X);
    assertThat(PipelineModel.load(folder + "/model").stages()).hasSize(2);
    assertThat(folder.resolve("model/metadata").toFile().list())
        .filteredOn(name -> name.startsWith("part-"))
        .hasSize(1);
  }

  private static void mount(SparkSession session) {
    assumeFalse(session.version().startsWith("3."), "MLlib 3.5 saves by the context's settings.");
    session.conf().set("fs.session.impl", SessionDisk.class.getName());
    session.conf().set("fs.session.impl.disable.cache", "true");
  }

  @Test
  void commandsUseTheSessionsFileSystems() throws IOException {
    mount(spark);
    try {
      String place = "session:" + folder;
      Cli.ok("train --data", Golden.TABLE, TRAIN, place + "/out");
      Cli.ok("predict --model", place + "/out", "--data", Golden.TABLE, "--out", place + "/p.csv");
      assertThat(Files.readAllLines(folder.resolve("p.csv"))).hasSize(201);
    } finally {
      spark.conf().unset("fs.session.impl");
      spark.conf().unset("fs.session.impl.disable.cache");
    }
  }

  @Test
  void nestedStagesUseTheSessionOfTheirWriterAndReader() throws IOException {
    SparkSession other = spark.newSession();
    mount(other);
    String place = "session:" + folder + "/stage";
    anyRegressor().write().session(other).save(place);
    assertThat(CoupledRegressor.read().session(other).load(place).getRegressorF())
        .isInstanceOf(LinearRegression.class);
    assertThat(SparkSession.active()).isNotSameAs(other);
  }
}
