package coupledml.bench;

import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledNeuralRegressor;
import coupledml.spark.CoupledRandomForestRegressor;
import coupledml.spark.SvmPlusClassifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;

/** What each learner reads, shuffles, caches and sends, to check the costs in docs/cluster.md. */
final class TrafficBench {
  private static final int ROWS = 100_000;

  private TrafficBench() {}

  private static final class Meter extends SparkListener {
    final AtomicLong jobs = new AtomicLong();
    final AtomicLong shuffled = new AtomicLong();
    final AtomicLong returned = new AtomicLong();
    final AtomicLong cached = new AtomicLong();
    final AtomicLong broadcast = new AtomicLong();

    @Override
    public void onJobStart(SparkListenerJobStart event) {
      jobs.incrementAndGet();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd event) {
      TaskMetrics metrics = event.taskMetrics();
      shuffled.addAndGet(metrics.shuffleWriteMetrics().bytesWritten());
      returned.addAndGet(metrics.resultSize());
    }

    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated event) {
      if (event.blockUpdatedInfo().storageLevel().isValid()) {
        AtomicLong total =
            event.blockUpdatedInfo().blockId().isRDD()
                ? cached
                : event.blockUpdatedInfo().blockId().isBroadcast() ? broadcast : new AtomicLong();
        total.addAndGet(event.blockUpdatedInfo().memSize() + event.blockUpdatedInfo().diskSize());
      }
    }
  }

  static void run(List<String> args) throws Exception {
    try (SparkSession spark = Harness.spark()) {
      LongAccumulator reads = spark.sparkContext().longAccumulator();
      Dataset<Row> source =
          DenseRows.cached(spark, ROWS, 16, 4, 500, true).select("features", "privileged", "label");
      Dataset<Row> frame =
          spark.createDataFrame(
              source
                  .javaRDD()
                  .coalesce(4)
                  .map(
                      row -> {
                        reads.add(1);
                        return row;
                      }),
              source.schema());
      Map<String, CoupledEstimator<?, ?>> stages = new LinkedHashMap<>();
      stages.put("linear", ridges(new CoupledLinearRegression()));
      stages.put("logistic", ridges(new CoupledLogisticRegression()));
      stages.put("iterative", ridges(new CoupledLinearRegression().setSolver("iterative")));
      stages.put("neural", ridges(new CoupledNeuralRegressor().setMaxIter(8)));
      stages.put(
          "forest",
          new CoupledRandomForestRegressor().setNumTrees(20).setMaxIter(2).setLambdas(100));
      stages.put(
          "tree-blocks",
          new CoupledRandomForestRegressor()
              .setNumTrees(20)
              .setMaxIter(2)
              .setLambdas(100)
              .setMaxBroadcastMB(0));
      stages.put("dictionary", dictionary());
      stages.put("dict-blocks", dictionary().setMaxBroadcastMB(0));
      stages.put("svm-plus", new SvmPlusClassifier().setC(1).setGamma(1));
      System.out.printf(
          "%,d rows x (16 + 4) columns, 500 labels, 4 partitions, numFolds 0; sizes in MB%n%-11s"
              + " %6s %5s %8s %6s %10s %10s%n",
          ROWS, "", "reads", "jobs", "shuffle", "cache", "broadcast", "to driver");
      for (Map.Entry<String, CoupledEstimator<?, ?>> stage : stages.entrySet()) {
        Meter meter = new Meter();
        reads.reset();
        spark.sparkContext().listenerBus().waitUntilEmpty();
        spark.sparkContext().addSparkListener(meter);
        stage.getValue().setPrivilegedCols("privileged").setNumFolds(0).fit(frame);
        spark.sparkContext().listenerBus().waitUntilEmpty();
        spark.sparkContext().removeSparkListener(meter);
        System.out.printf(
            "%-11s %6.1f %5d %8.1f %6.1f %10.1f %10.1f%n",
            stage.getKey(),
            (double) reads.value() / ROWS,
            meter.jobs.get(),
            meter.shuffled.get() / 1e6,
            meter.cached.get() / 1e6,
            meter.broadcast.get() / 1e6,
            meter.returned.get() / 1e6);
      }
    }
  }

  private static CoupledDictionaryRegressor dictionary() {
    return new CoupledDictionaryRegressor()
        .setDictionarySize(256)
        .setNumAtoms(10)
        .setFinalFit("iterate")
        .setLambdas(100);
  }

  private static CoupledEstimator<?, ?> ridges(CoupledEstimator<?, ?> stage) {
    return stage.setLambdas(100).setAlphaF(100).setAlphaG(100);
  }
}
