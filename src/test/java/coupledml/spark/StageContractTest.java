package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.model.Explanation;
import coupledml.model.PredictionInterval;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Golden;
import coupledml.testing.Onnx;
import coupledml.testing.SharedSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every stage must do. A new estimator joins through its entry in META-INF/services. */
class StageContractTest {
  private static final Dataset<Row> TABLE = Golden.table();
  private static final Dataset<Row> ROWS = Golden.assembler().transform(TABLE);

  /** Settings that keep a fit short, for every stage that has the param. */
  private static final Map<String, Object> QUICK =
      Map.of(
          "numFolds",
          2,
          "numTrees",
          8,
          "hiddenLayersF",
          new int[] {3},
          "hiddenLayersG",
          new int[] {3});

  @TempDir Path folder;

  static Stream<CoupledEstimator<?, ?>> stages() {
    List<CoupledEstimator<?, ?>> stages = new ArrayList<>();
    ServiceLoader.load(Estimator.class).stream()
        .filter(provider -> CoupledEstimator.class.isAssignableFrom(provider.type()))
        .forEach(provider -> stages.add((CoupledEstimator<?, ?>) provider.get()));
    assertThat(stages).isNotEmpty();
    stages.add(new CoupledLinearRegression().setSolver("iterative"));
    // It is no service, because Spark Connect cannot send a param that is a stage.
    stages.add(
        new CoupledRegressor()
            .setRegressorF(new LinearRegression().setRegParam(0.01))
            .setLambdas(1)
            .setMaxIter(1));

    for (CoupledEstimator<?, ?> stage : stages) {
      stage.setPrivilegedCols(Golden.W).setLabelCol(stage instanceof ClassifierParams ? "c" : "y");
      QUICK.keySet().stream()
          .filter(stage::hasParam)
          .forEach(name -> stage.set(stage.getParam(name), QUICK.get(name)));
      if (stage instanceof NeuralParams neural) {
        stage.set(neural.maxIter(), 20);
      } else if (stage instanceof CoupledRegressor) {
        // Its folds cost 18 more fits by MLlib, so only the test of the comparison asks for them.
        stage.setNumFolds(0);
      }
    }
    return stages.stream();
  }

  /** The probability of class 1 from a classifier, else the prediction. */
  static double[] outputs(Dataset<Row> scored) {
    boolean classes = List.of(scored.columns()).contains("probability");
    return scored.collectAsList().stream()
        .mapToDouble(
            row ->
                classes
                    ? row.<Vector>getAs("probability").apply(1)
                    : row.<Double>getAs("prediction"))
        .toArray();
  }

  private static Map<String, String> params(Params stage) {
    return Arrays.stream(stage.params())
        .filter(stage::isDefined)
        .collect(
            Collectors.toMap(
                Param::name,
                param ->
                    stage.isSet(param)
                        + " "
                        + Arrays.deepToString(new Object[] {stage.getOrDefault(param)})));
  }

  @ParameterizedTest
  @MethodSource("stages")
  void anEstimatorCopiesSavesAndLoads(CoupledEstimator<?, ?> estimator) throws Exception {
    estimator.setLambdas(0.5, 2).setSeed(Long.MAX_VALUE);
    CoupledEstimator<?, ?> copy = estimator.copy(new ParamMap().put(estimator.numFolds().w(7)));
    assertThat(copy.uid()).isEqualTo(estimator.uid());
    assertThat(copy.getNumFolds()).isEqualTo(7).isNotEqualTo(estimator.getNumFolds());
    copy.save(folder.resolve("stage").toString());
    Params loaded =
        (Params)
            estimator
                .getClass()
                .getMethod("load", String.class)
                .invoke(null, folder.resolve("stage").toString());
    assertThat(params(loaded)).isEqualTo(params(copy));
    assertThat(estimator.explainParams()).contains("privilegedCols");
    assertThatThrownBy(() -> copy.save(folder.resolve("stage").toString()))
        .hasMessageContaining("already exists");
  }

  @ParameterizedTest
  @MethodSource("stages")
  void aModelNeedsOnlyXAndSurvivesEveryWayOfSaving(CoupledEstimator<?, ?> estimator)
      throws Exception {
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    PipelineModel pipeline =
        new Pipeline().setStages(new PipelineStage[] {Golden.assembler(), estimator}).fit(TABLE);
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
    CoupledModel<?> model = (CoupledModel<?>) pipeline.stages()[1];
    Dataset<Row> onlyX = TABLE.selectExpr(Golden.X);
    double[] expected = outputs(pipeline.transform(onlyX));
    assertThat(Arrays.stream(expected).distinct().count()).isGreaterThan(10);
    assertThat(model.parent().uid()).isEqualTo(estimator.uid());
    assertThat(model.transform(ROWS).schema().simpleString())
        .isEqualTo(estimator.transformSchema(ROWS.schema()).simpleString());
    assertThat(outputs(model.copy(ParamMap.empty()).transform(ROWS))).containsExactly(expected);

    model.save(folder.resolve("alone").toString());
    CoupledModel<?> loaded =
        (CoupledModel<?>)
            model
                .getClass()
                .getMethod("load", String.class)
                .invoke(null, folder.resolve("alone").toString());
    assertThat(outputs(loaded.transform(ROWS))).containsExactly(expected);
    assertThat(params(loaded)).isEqualTo(params(model));
    assertThat(withoutRows(loaded.summary())).isEqualTo(withoutRows(model.summary()));

    pipeline.save(folder.resolve("pipeline").toString());
    assertThat(outputs(PipelineModel.load(folder.resolve("pipeline").toString()).transform(onlyX)))
        .containsExactly(expected);
    Row first = onlyX.first();
    Map<String, Object> named =
        Arrays.stream(Golden.X).collect(Collectors.toMap(name -> name, first::getAs));
    if (estimator instanceof CoupledRegressor) {
      assertThatThrownBy(() -> Scorer.load(folder.resolve("pipeline")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("scores only through transform");
    } else {
      assertThat(Scorer.load(folder.resolve("pipeline")).score(named).value())
          .isEqualTo(expected[0]);
    }

    onlyX.coalesce(1).write().parquet(folder.resolve("stream").toString());
    String sink = "scored_" + estimator.uid();
    StreamingQuery query =
        pipeline
            .transform(
                SharedSpark.get()
                    .readStream()
                    .schema(onlyX.schema())
                    .parquet(folder.resolve("stream").toString()))
            .writeStream()
            .format("memory")
            .queryName(sink)
            .start();
    query.processAllAvailable();
    query.stop();
    assertThat(outputs(SharedSpark.get().table(sink))).containsExactly(expected);
  }

  @ParameterizedTest
  @MethodSource("stages")
  void rowsWithoutWAreCountedAndPartitioningChangesNothing(CoupledEstimator<?, ?> estimator) {
    // Gaps in W make the model depend on means, and so on the order of summing.
    Dataset<Row> gappy = ROWS.withColumn("w2", functions.expr("CASE WHEN x1 < 1 THEN w2 END"));
    for (String name : Golden.W) {
      gappy = gappy.withColumn(name, functions.expr("CASE WHEN x2 < 1 THEN " + name + " END"));
    }
    CoupledModel<?> model = estimator.setNumFolds(2).fit(gappy.coalesce(1));
    Summary summary = model.summary();
    assertThat(summary.rows()).isEqualTo(new Summary.Rows(40, 160, ROWS.where("x2 >= 1").count()));
    assertThat(summary.heldOut().placebo()).isFinite();
    if (estimator instanceof CoupledRegressor) {
      // It has one candidate, so its slow folds cannot change the model.
      estimator.setNumFolds(0);
    }
    assertThat(outputs(estimator.fit(gappy.orderBy("x3").repartition(13)).transform(ROWS)))
        .containsExactly(outputs(model.transform(ROWS)), within(1e-7));
  }

  @ParameterizedTest
  @MethodSource("stages")
  void intervalsAndExplanationsAreTheSameEverywhere(CoupledEstimator<?, ?> estimator)
      throws Exception {
    if (estimator instanceof IntervalParams<?> params) {
      params.setIntervalLevel(0.8);
    }
    if (estimator instanceof ExplanationParams<?> params) {
      params.setBaselineCol("base");
      params.setContributionsCol("why");
    }
    CoupledModel<?> model = estimator.setNumFolds(2).fit(ROWS);
    model.save(folder.resolve("model").toString());
    Dataset<Row> scored = model.transform(ROWS.limit(12).repartition(3));
    assertThat(scored.schema().simpleString())
        .isEqualTo(estimator.transformSchema(ROWS.schema()).simpleString());
    assertThat(model.summary().quality())
        .containsKeys(
            estimator instanceof IntervalParams
                ? new String[] {"rmse", "mae", "r2"}
                : new String[] {"accuracy", "logLoss", "auc", "recall"})
        .allSatisfy(
            (name, figure) -> assertThat(figure.estimate()).isBetween(figure.low(), figure.high()));
    List<Row> rows = scored.collectAsList();
    if (estimator instanceof IntervalParams) {
      assertThat(
              model
                  .transform(ROWS)
                  .selectExpr("avg(int(y BETWEEN lower AND upper))")
                  .first()
                  .getDouble(0))
          .isGreaterThan(0.7);
      assertThat(rows).allMatch(row -> row.<Double>getAs("lower") < row.<Double>getAs("upper"));
    }
    if (estimator instanceof CoupledRegressor) {
      return;
    }
    Scorer scorer = Scorer.load(folder.resolve("model"));
    for (Row row : rows) {
      Map<String, Object> named =
          Arrays.stream(Golden.X).collect(Collectors.toMap(name -> name, row::getAs));
      Map<String, Double> why = row.getJavaMap(row.fieldIndex("why"));
      assertThat(scorer.explain(named)).isEqualTo(new Explanation(row.getAs("base"), why));
      assertThat(
              row.<Double>getAs("base")
                  + why.values().stream().mapToDouble(Double::doubleValue).sum())
          .isCloseTo(scorer.score(named).value(), within(1e-10));
      if (estimator instanceof IntervalParams) {
        assertThat(scorer.interval(named, 0.8))
            .isEqualTo(new PredictionInterval(row.getAs("lower"), row.getAs("upper")));
      }
    }
    for (String bound :
        estimator instanceof IntervalParams ? List.of("lower", "upper") : List.<String>of()) {
      assertThat(Onnx.run(Pipelines.toOnnx(model), Onnx.inputs(rows, Golden.X), bound))
          .containsExactly(
              rows.stream().mapToDouble(row -> row.<Double>getAs(bound)).toArray(), within(1e-4));
    }
  }

  /** The parts of a summary that saving leaves as they are. */
  private static JsonObject withoutRows(Summary summary) {
    JsonObject json = JsonParser.parseString(summary.toJson()).getAsJsonObject();
    Stream.of("predictions", "thresholds", "plots").forEach(json::remove);
    return json;
  }
}
