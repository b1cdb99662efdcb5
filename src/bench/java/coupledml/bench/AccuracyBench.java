package coupledml.bench;

import coupledml.FrontEnd;
import coupledml.io.table.ReadOptions;
import coupledml.job.EvaluateOptions;
import coupledml.job.EvaluationJob;
import coupledml.job.JobSession;
import coupledml.job.NamedOptions;
import coupledml.job.Progress;
import coupledml.job.TrainOptions;
import coupledml.job.TrainingJob;
import coupledml.model.task.Metric;
import coupledml.report.EvaluationReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.SparkSession;

/**
 * The auto learner beside CatBoost, on each CSV file of the folder that the argument names. The
 * label is {@code y}, and the names of the privileged columns start with {@code w_}.
 */
final class AccuracyBench {
  private static final String ROW = "%-24s %10.3f %14.3f %14.3f%n";

  private AccuracyBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    if (args.size() != 1 || !Files.isDirectory(Path.of(args.get(0)))) {
      throw new IllegalArgumentException("Give one folder of tables.");
    }
    Path folder = Files.createTempDirectory("coupledml-accuracy");
    try (SparkSession spark = Harness.spark();
        JobSession session =
            new JobSession(spark, new Progress(new PrintWriter(Writer.nullWriter()), true)) {}) {
      List<String> splits =
          Harness.python("accuracy_peers.py", args.get(0), folder.toString()).lines().toList();
      System.out.printf(
          "Test error over that of CatBoost on the labels%n%-24s %10s %14s %14s%n",
          "table and labels", "auto", "without W", "pseudo-labels");
      double[] logs = new double[3];
      for (String split : splits) {
        String[] parts = split.split("\t", -1);
        double[] ratios =
            DoubleStream.of(
                    error(session, parts[0], parts[1], "coupled"),
                    error(session, parts[0], parts[1], "labeled-only"),
                    Double.parseDouble(parts[3]))
                .map(error -> error / Double.parseDouble(parts[2]))
                .toArray();
        System.out.printf(ROW, Path.of(parts[0]).getFileName(), ratios[0], ratios[1], ratios[2]);
        Arrays.setAll(logs, k -> logs[k] + Math.log(ratios[k]) / splits.size());
      }
      System.out.printf(
          ROW, "geometric mean", Math.exp(logs[0]), Math.exp(logs[1]), Math.exp(logs[2]));
    } finally {
      Harness.delete(folder);
    }
  }

  private static double error(JobSession session, String stem, String text, String method)
      throws IOException {
    String out = stem + "." + method;
    Map<String, Object> options =
        Map.of(
            "label",
            "y",
            "privileged",
            "w_*",
            "learner",
            "auto",
            "method",
            method,
            "out",
            out,
            "text",
            text.isEmpty() ? List.of() : text);
    new TrainingJob(session, NamedOptions.fill(TrainOptions.class, options), FrontEnd.COMMAND_LINE)
        .onFile(stem + ".train.csv", "");
    EvaluationReport report =
        EvaluationJob.ofFolder(session, NamedOptions.fill(EvaluateOptions.class, Map.of()), out)
            .onFile(stem + ".test.csv", ReadOptions.DETECT);
    Metric error = report.subject().task().error();
    return Objects.requireNonNull(report.whole().quality().get(error)).estimate();
  }
}
