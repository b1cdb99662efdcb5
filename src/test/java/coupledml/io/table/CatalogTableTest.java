package coupledml.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.model.Summary;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogTableTest {
  private static final String TRAIN =
      "train --label y --privileged w1 --features x1,x2 --folds 2 --lambda 1 --out";
  private final SparkSession spark = SharedSpark.get();

  @TempDir Path folder;

  private Summary.Rows trainedOn(String data) {
    Cli.ok(TRAIN, folder.resolve("model"), "--data " + data);
    return Cli.report(folder.resolve("model")).rows();
  }

  @Test
  void aTableAndAViewTrainAndScoreAndTheTableIsNotOverwritten() {
    Path files = folder.resolve("orders");
    Golden.table().write().option("path", files.toString()).saveAsTable("orders");
    spark.sql(
        "CREATE GLOBAL TEMP VIEW more_orders AS SELECT X1 AS x1, x2, w1 FROM Orders LIMIT 30");
    try {
      assertThat(trainedOn("table:default.Orders --unlabeled table:global_temp.more_orders"))
          .isEqualTo(new Summary.Rows(40, 190, 0));
      Cli.ok(
          "predict --data table:orders --model",
          folder.resolve("model"),
          "--out",
          folder.resolve("scored.csv"));
      assertThat(Cli.lastColumn(folder.resolve("scored.csv"))).hasSize(200);
      Cli.run("evaluate --data table:oders --model", folder.resolve("model"))
          .assertRefused("Cannot read table:oders");
      Golden.table()
          .write()
          .option("path", folder.resolve("own.parquet").toString())
          .saveAsTable("own");
      Cli.run(
              "predict --overwrite --data table:own --model",
              folder.resolve("model"),
              "--out",
              folder.resolve("own.parquet"))
          .assertRefused("apart from the input");
    } finally {
      Stream.of("VIEW global_temp.more_orders", "TABLE orders", "TABLE IF EXISTS own")
          .forEach(what -> spark.sql("DROP " + what));
    }
  }

  @ParameterizedTest
  @CsvSource({"parquet,true", "parquet,false", "orc,true"})
  void theFilesMaySpellATablesColumnsInAnotherCase(String format, boolean vectorized) {
    String files = folder.resolve("people").toString();
    spark
        .sql("SELECT 1D AS x1, 2D AS x2, named_struct('zip', 3) AS home")
        .write()
        .format(format)
        .save(files);
    spark
        .sql("SELECT 1D AS X1, 2D AS x2, named_struct('Zip', 3) AS Home")
        .write()
        .format(format)
        .mode("append")
        .save(files);
    spark.sql(
        "CREATE TABLE people (x1 DOUBLE, x2 DOUBLE, home STRUCT<zip: INT>) USING %s LOCATION '%s'"
            .formatted(format, files));
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", vectorized);
    try {
      Golden.table().write().parquet(folder + "/golden");
      trainedOn(folder + "/golden");
      for (String output : List.of("parquet", "json")) {
        Path out = folder.resolve("scored." + (output.equals("json") ? "jsonl" : output));
        Cli.ok("predict --data table:people --model", folder.resolve("model"), "--out", out);
        List<Row> rows = spark.read().format(output).load(out.toString()).collectAsList();
        assertThat(rows).hasSize(2).containsOnly(rows.get(0));
        assertThat(rows.get(0).json()).contains("\"x1\":1.0", "zip").doesNotContain("null");
      }
    } finally {
      spark.conf().unset("spark.sql.parquet.enableVectorizedReader");
      spark.sql("DROP TABLE people");
    }
  }

  @Test
  void anIcebergTablesDeletedRowsStayDeleted() {
    assumeTrue(spark.version().startsWith("3."), "The build has Iceberg only for Spark 3.5.");
    spark.conf().set("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog");
    spark.conf().set("spark.sql.catalog.lake.type", "hadoop");
    spark.conf().set("spark.sql.catalog.lake.warehouse", folder.resolve("lake").toString());
    Golden.table()
        .writeTo("lake.db.orders")
        .tableProperty("write.delete.mode", "merge-on-read")
        .createOrReplace();
    spark.sql("DELETE FROM lake.db.orders WHERE x1 > 0");
    Summary.Rows rows = trainedOn("table:lake.db.orders");
    assertThat(rows.labeled() + rows.unlabeled())
        .isEqualTo(Golden.table().where("x1 <= 0").count())
        .isLessThan(150);
  }
}
