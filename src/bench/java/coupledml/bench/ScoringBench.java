package coupledml.bench;

import coupledml.engine.data.Layout;
import coupledml.model.Scorer;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledNeuralRegressor;
import coupledml.spark.CoupledRandomForestRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The time to score one row of 100 columns: Scorer beside PipelineModel.transform. Then Python's
 * predict, which the argument {@code python} times alone.
 */
final class ScoringBench {
  private static final int COLUMNS = 100;
  private static final int ROWS = 2000;

  private ScoringBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    if (!args.contains("python")) {
      java();
    }
    String bin =
        Harness.output(new ProcessBuilder(Harness.ROOT.resolve("jobs/python").toString(), "test"))
            .strip();
    Harness.output(
        new ProcessBuilder(
            bin + "/pip",
            "install",
            "--quiet",
            "--no-deps",
            "--force-reinstall",
            Harness.ROOT.toString()));
    System.out.println("Python's predict on a pandas frame");
    System.out.print(Harness.python("pandas_scoring.py"));
  }

  private static void java() throws IOException {
    Path folder = Files.createTempDirectory("coupledml-scoring");
    try (SparkSession spark = Harness.spark()) {
      String[] names = Layout.numbered(COLUMNS, 0).featureNames().toArray(String[]::new);
      Dataset<Row> table =
          spark
              .range(ROWS)
              .selectExpr(
                  IntStream.range(0, COLUMNS)
                      .mapToObj(j -> "randn(" + 100 * j + ") AS " + names[j])
                      .toArray(String[]::new))
              .selectExpr("*", "x1 - x2 AS label")
              .localCheckpoint();
      List<Row> rows = table.collectAsList();
      List<Map<String, Object>> maps =
          rows.stream()
              .map(
                  row ->
                      Arrays.stream(names)
                          .collect(
                              Collectors.<String, String, Object>toMap(name -> name, row::getAs)))
              .toList();
      System.out.printf(
          "Microseconds a row%n  %-10s %10s %22s %22s%n",
          "", "Scorer", "transform, one row", "transform, 2,000 rows");
      for (CoupledEstimator<?, ?> stage :
          List.<CoupledEstimator<?, ?>>of(
              new CoupledLinearRegression().setAlphaF(1),
              new CoupledNeuralRegressor().setAlphaF(1).setMaxIter(5),
              new CoupledRandomForestRegressor())) {
        PipelineModel pipeline =
            new Pipeline()
                .setStages(
                    new PipelineStage[] {
                      new VectorAssembler().setInputCols(names).setOutputCol("features"),
                      stage.setMethod("labeledOnly").setNumFolds(0)
                    })
                .fit(table);
        pipeline.save(folder.resolve(stage.uid()).toString());
        Scorer scorer = Scorer.load(folder.resolve(stage.uid()));
        double[] sink = new double[1];
        double[] seconds =
            Harness.medians(
                () ->
                    IntStream.range(0, 20 * ROWS)
                        .forEach(i -> sink[0] += scorer.score(maps.get(i % ROWS)).value()),
                () ->
                    pipeline
                        .transform(spark.createDataFrame(rows.subList(0, 1), table.schema()))
                        .select("prediction")
                        .collectAsList(),
                () -> pipeline.transform(table).select("prediction").collectAsList());
        System.out.printf(
            "  %-10s %10.1f %,22.0f %,22.0f%n",
            scorer.summary().learner(),
            1e6 * seconds[0] / 20 / ROWS,
            1e6 * seconds[1],
            1e6 * seconds[2] / ROWS);
      }
    } finally {
      Harness.delete(folder);
    }
  }
}
