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
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * Our learners and their peers beside CatBoost, on each CSV file of the folder that the first
 * argument names. The label is {@code y}, and the names of the privileged columns start with {@code
 * w_}. Further arguments choose the methods; without them all but AutoGluon run.
 */
final class AccuracyBench {
  private static final List<String> OURS = List.of("auto", "labeled-only", "additive");
  private static final List<String> PEERS = List.of("ebm", "pseudo-labels");

  private static final String AUTOGLUON = "autogluon";

  private AccuracyBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    List<String> usual = Stream.concat(OURS.stream(), PEERS.stream()).toList();
    List<String> all = Stream.concat(usual.stream(), Stream.of(AUTOGLUON)).toList();
    List<String> methods = args.size() > 1 ? args.subList(1, args.size()) : usual;
    if (args.isEmpty() || !Files.isDirectory(Path.of(args.get(0))) || !all.containsAll(methods)) {
      throw new IllegalArgumentException(
          "Give a folder of tables, and then any of these methods: " + String.join(" ", all));
    }
    List<String> peers = methods.stream().filter(PEERS::contains).toList();
    Path folder = Files.createTempDirectory("coupledml-accuracy");
    try (SparkSession spark = Harness.spark();
        JobSession session =
            new JobSession(spark, new Progress(new PrintWriter(Writer.nullWriter()), true)) {}) {
      String[] peerArgs =
          Stream.concat(Stream.of(args.get(0), folder.toString()), peers.stream())
              .toArray(String[]::new);
      List<String> splits = Harness.python("accuracy_peers.py", peerArgs).lines().toList();
      List<String> ofAutoGluon = methods.contains(AUTOGLUON) ? autoGluonErrors(splits) : List.of();
      System.out.println("Test error, divided by that of CatBoost on the labels");
      printRow("table and labels", methods.stream());
      double[] logs = new double[methods.size()];
      for (String split : splits) {
        String[] parts = split.split("\t", -1);
        double[] ratios = new double[methods.size()];
        for (int k = 0; k < ratios.length; k++) {
          int peer = peers.indexOf(methods.get(k));
          double error =
              peer >= 0
                  ? Double.parseDouble(parts[3 + peer])
                  : methods.get(k).equals(AUTOGLUON)
                      ? Double.parseDouble(ofAutoGluon.get(splits.indexOf(split)))
                      : error(session, parts[0], parts[1], methods.get(k));
          ratios[k] = error / Double.parseDouble(parts[2]);
          logs[k] += Math.log(ratios[k]) / splits.size();
        }
        printRatios(Path.of(parts[0]).getFileName().toString(), Arrays.stream(ratios));
      }
      printRatios("geometric mean", Arrays.stream(logs).map(Math::exp));
    } finally {
      Harness.delete(folder);
    }
  }

  private static List<String> autoGluonErrors(List<String> splits)
      throws IOException, InterruptedException {
    String[] stems =
        splits.stream()
            .map(split -> split.substring(0, split.indexOf('\t')))
            .toArray(String[]::new);
    return Harness.pythonWith(AUTOGLUON, "autogluon_peer.py", stems).lines().toList();
  }

  private static void printRatios(String name, DoubleStream ratios) {
    printRow(name, ratios.mapToObj(ratio -> String.format(Locale.ROOT, "%.3f", ratio)));
  }

  private static void printRow(String name, Stream<String> cells) {
    System.out.printf("%-24s", name);
    cells.forEach(cell -> System.out.printf(" %14s", cell));
    System.out.println();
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
            method.equals("additive") ? "additive" : "auto",
            "method",
            method.equals("labeled-only") ? "labeled-only" : "coupled",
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
