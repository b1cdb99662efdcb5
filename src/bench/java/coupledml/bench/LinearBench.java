package coupledml.bench;

import coupledml.spark.CoupledLinearRegression;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The linear learner against one MLlib fit over the same cached rows and columns. MLlib's time
 * varies between runs, so the tuned fit is also compared with that of the first release.
 */
final class LinearBench {
  private static final Shape TALL = new Shape(2_000_000, 80, 20);
  private static final Shape WIDE = new Shape(200_000, 400, 100);

  private LinearBench() {}

  private record Shape(int rows, int xSize, int wSize) {}

  private record Seconds(double peer, double ours) {}

  static void run(List<String> args) throws IOException, InterruptedException {
    // The release goes first, so that the two JVMs never hold their rows at the same time.
    Seconds release = ofFirstRelease();
    try (SparkSession spark = Harness.spark()) {
      Seconds tuned = time(spark, TALL, new CoupledLinearRegression());
      print(TALL, "tuned, with the comparison", tuned, 0.35);
      System.out.printf(
          "  %-34s %7.2f s   ratio %.2f to its own MLlib fit of %.2f s; ours takes %.2f of its"
              + " time%n",
          "the same in release " + ReleaseBench.FIRST,
          release.ours(),
          release.ours() / release.peer(),
          release.peer(),
          tuned.ours() / release.ours());
      CoupledLinearRegression fixed =
          new CoupledLinearRegression().setLambdas(1).setAlphaF(1).setAlphaG(1).setNumFolds(0);
      print(WIDE, "fixed, numFolds 0", time(spark, WIDE, fixed), 0.33);
    }
  }

  /** Prints the seconds of MLlib's fit and of the tuned fit, with the release on the class path. */
  public static void main(String[] args) throws IOException {
    Harness.silenceLogs();
    try (SparkSession spark = Harness.spark()) {
      Seconds seconds = time(spark, TALL, new CoupledLinearRegression());
      System.out.println(seconds.peer() + " " + seconds.ours());
    }
  }

  /** Runs {@link #main} on the first release, in a JVM with the same options as this one. */
  private static Seconds ofFirstRelease() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.add("-cp");
    command.add(
        Harness.ROOT.resolve("target/bench-classes")
            + File.pathSeparator
            + ReleaseBench.classPath(ReleaseBench.built(ReleaseBench.FIRST)));
    command.add(LinearBench.class.getName());
    double[] printed = Harness.numbers(Harness.output(new ProcessBuilder(command)));
    return new Seconds(printed[0], printed[1]);
  }

  private static Seconds time(SparkSession spark, Shape shape, CoupledLinearRegression ours) {
    Dataset<Row> frame =
        DenseRows.cached(spark, shape.rows(), shape.xSize(), shape.wSize(), 1000, false);
    LinearRegression peer =
        new LinearRegression().setFeaturesCol("all").setLabelCol("truth").setRegParam(0.01);
    Dataset<Row> peerColumns = frame.select("all", "truth");
    double[] seconds =
        Harness.medians(
            () -> peer.fit(peerColumns), () -> ours.setPrivilegedCols("privileged").fit(frame));
    frame.unpersist(true);
    return new Seconds(seconds[0], seconds[1]);
  }

  private static void print(Shape shape, String what, Seconds seconds, double target) {
    System.out.printf(
        "%,d rows x (%d + %d) columns, 1,000 labels%n  %-34s %7.2f s%n",
        shape.rows(),
        shape.xSize(),
        shape.wSize(),
        "one MLlib LinearRegression fit",
        seconds.peer());
    Harness.printRatio(what, seconds.ours(), seconds.peer(), target);
  }
}
