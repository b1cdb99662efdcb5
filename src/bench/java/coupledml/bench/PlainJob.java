package coupledml.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.OneHotEncoder;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The peer of {@link FilesBench}: the Spark job that one would write by hand for its table. */
public final class PlainJob {
  private PlainJob() {}

  /** Takes {@code train DATA MODEL} or {@code predict DATA MODEL OUT}. */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      String format = args[1].endsWith(".csv") ? "csv" : "parquet";
      Dataset<Row> rows =
          spark
              .read()
              .format(format)
              .option("header", true)
              .option("inferSchema", true)
              .load(args[1]);
      if (args[0].equals("train")) {
        pipeline(rows).fit(rows).save(args[2]);
      } else {
        PipelineModel.load(args[2])
            .transform(rows)
            .selectExpr(with(rows.columns(), "prediction"))
            .write()
            .format(format)
            .option("header", true)
            .save(args[3]);
      }
    }
  }

  private static Pipeline pipeline(Dataset<Row> rows) {
    String[] texts = named(rows, "t", "");
    String[] indices = named(rows, "t", "_index");
    String[] vectors = named(rows, "t", "_vector");
    return new Pipeline()
        .setStages(
            new PipelineStage[] {
              new StringIndexer().setInputCols(texts).setOutputCols(indices),
              new OneHotEncoder().setInputCols(indices).setOutputCols(vectors),
              new VectorAssembler()
                  .setInputCols(with(named(rows, "x", ""), vectors))
                  .setOutputCol("features"),
              new LinearRegression().setLabelCol("every").setRegParam(0.01)
            });
  }

  private static String[] named(Dataset<Row> rows, String prefix, String suffix) {
    return Arrays.stream(rows.columns())
        .filter(name -> name.startsWith(prefix))
        .map(name -> name + suffix)
        .toArray(String[]::new);
  }

  private static String[] with(String[] names, String... more) {
    return Stream.concat(Arrays.stream(names), Arrays.stream(more)).toArray(String[]::new);
  }
}
