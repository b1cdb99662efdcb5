package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmptyBatchTest {
  private static final String TRAIN =
      "train --label y --privileged w --method labeled-only --folds 0 --alpha-f 0.01 --data";

  @TempDir static Path folder;

  @BeforeAll
  static void train() throws IOException {
    StringBuilder rows = new StringBuilder("x,c,w,y\n");
    for (int i = 0; i < 20; i++) {
      rows.append(i % 7 + ",c" + i % 2 + "," + i % 3 + "," + i % 5 + "\n");
    }
    Cli.ok(TRAIN, Files.writeString(at("train.csv"), rows), "--out", at("model"));
    Files.writeString(at("header.csv"), "x,c,w,y\n");
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }

  private static Cli predict(String data, String out) {
    return Cli.run("predict --model", at("model"), "--data", at(data), "--out", at(out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"csv|x,c,w,y,prediction", "tsv|x\tc\tw\ty\tprediction", "jsonl|''"})
  void aHeaderAloneGivesAHeaderAlone(String format, String expected) throws IOException {
    Cli result = predict("header.csv", "out." + format);
    assertThat(result.out()).as(result.err()).startsWith("Wrote 0 rows");
    assertThat(result.err()).doesNotContain("Warning");
    assertThat(Files.readString(at("out." + format)).strip()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void aTypedTableKeepsItsColumns(String format) {
    SharedSpark.get().sql("SELECT 1 x, 'a' c LIMIT 0").write().format(format).save(at(format) + "");
    Cli result = predict(format, "out." + format);
    assertThat(result.status()).as(result.err()).isZero();
    Dataset<Row> written = SharedSpark.get().read().format(format).load(at("out." + format) + "");
    assertThat(written.schema().simpleString())
        .isEqualTo("struct<x:int,c:string,prediction:double>");
    assertThat(written.count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"none.jsonl,''", "none.json,[ ]"})
  void jsonWithoutObjectsGetsTheColumnsOfTheModel(String name, String text) throws IOException {
    Files.writeString(at(name), text);
    Cli result = predict(name, name + ".csv");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(at(name + ".csv")).hasContent("c,x,prediction");
  }

  @Test
  void aFrameGivesAFrame() {
    Dataset<Row> scored =
        FrameModel.load(SharedSpark.get(), at("model").toString())
            .predict(SharedSpark.get().sql("SELECT 1 x, 'a' c LIMIT 0"), "{}");
    assertThat(scored.columns()).containsExactly("x", "c", "prediction");
    assertThat(scored.collectAsList()).isEmpty();
  }

  @Test
  void whatNeedsRowsOrColumnsStillRefuses() throws IOException {
    Cli.run("evaluate --model", at("model"), "--data", at("header.csv")).assertRefused("no rows");
    Cli.run(TRAIN, at("header.csv"), "--out", at("other")).assertRefused("no rows");
    Files.writeString(at("narrow.csv"), "x,w\n");
    predict("narrow.csv", "refused.csv").assertRefused("'c'");
    Files.writeString(at("nothing.csv"), "");
    predict("nothing.csv", "refused.csv").assertRefused("is empty");
  }
}
