package coupledml.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Whole {@code train} and {@code predict} commands beside a {@link PlainJob}, each in a JVM of its
 * own. The arguments may give a count of rows, and the formats {@code parquet} and {@code csv}.
 * {@code small} runs {@link SmallFilesBench}, which also runs when no case is named.
 */
final class FilesBench {
  private static final List<String> CASES = List.of("parquet", "csv", "small");
  private static final int ROWS_A_FILE = 250_000;

  private FilesBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    long rows = 2_000_000;
    List<String> formats = new ArrayList<>();
    for (String arg : args) {
      if (CASES.contains(arg)) {
        formats.add(arg);
      } else if (arg.matches("[1-9]\\d{0,11}")) {
        rows = Long.parseLong(arg);
      } else {
        throw new IllegalArgumentException(
            "Give a count of rows, parquet, csv or small, not " + arg + ".");
      }
    }
    for (String format : formats.isEmpty() ? CASES : formats) {
      Path folder = Files.createTempDirectory("coupledml-files");
      try {
        if (format.equals("small")) {
          SmallFilesBench.run(folder);
        } else {
          compare(rows, format, folder);
        }
      } finally {
        Harness.delete(folder);
      }
    }
  }

  private static void compare(long rows, String format, Path folder)
      throws IOException, InterruptedException {
    String data = folder.resolve("data." + format).toString();
    String model = folder.resolve("model").toString();
    String peerModel = folder.resolve("peer").toString();
    try (SparkSession spark = Harness.spark()) {
      table(spark, rows).write().format(format).option("header", true).save(data);
    }
    boolean parquet = format.equals("parquet");
    System.out.printf("%,d rows of 45 numbers and 5 texts, as %s%n", rows, format);
    report(
        "train",
        ours(
            "train",
            "--data",
            data,
            "--out",
            model,
            "--label",
            "few",
            "--ignore",
            "every",
            "--privileged",
            "w*"),
        peer("train", data, peerModel),
        parquet ? 0.5 : 0.45);
    report(
        "predict",
        ours(
            "predict",
            "--data",
            data,
            "--model",
            model,
            "--out",
            folder.resolve("ours." + format).toString()),
        peer("predict", data, peerModel, folder.resolve("theirs").toString()),
        parquet ? 1 : 0.62);
  }

  /** Ten numbers are W. The label {@code every} is on all rows, and {@code few} on about 1,000. */
  private static Dataset<Row> table(SparkSession spark, long rows) {
    Stream<String> numbers =
        IntStream.range(0, 45)
            .mapToObj(
                j ->
                    "CAST(randn(%d) * 1e6 AS LONG) / 1e6 AS %s%d"
                        .formatted(1000 * j, j < 10 ? "w" : "x", j));
    Stream<String> texts =
        IntStream.range(45, 50)
            .mapToObj(
                j -> "concat('level_', CAST(rand(%d) * 10 AS INT)) AS t%d".formatted(1000 * j, j));
    return spark
        .range(0, rows, 1, (int) Math.max(2, rows / ROWS_A_FILE))
        .selectExpr(Stream.concat(numbers, texts).toArray(String[]::new))
        .selectExpr("*", "x10 - x11 + 2 * w0 + IF(t45 = 'level_0', 1, 0) + randn(-1000) AS every")
        .selectExpr("*", "IF(rand(-2000) * " + rows + " < 1000, every, NULL) AS few");
  }

  private static void report(String command, double seconds, double peerSeconds, double target) {
    System.out.printf("  %-34s %7.2f s%n", command + ", by hand", peerSeconds);
    Harness.printRatio(command, seconds, peerSeconds, target);
  }

  private static double ours(String... args) throws IOException, InterruptedException {
    return seconds(
        Stream.of(Harness.ROOT.resolve("jobs/coupled").toString()),
        Stream.concat(Stream.of(args), Stream.of("--quiet")));
  }

  private static double peer(String... args) throws IOException, InterruptedException {
    return seconds(
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + Harness.ROOT.resolve("conf/jvm.options"),
            "-Dlog4j2.configurationFile=coupledml/log4j2-launcher.properties",
            "-cp",
            System.getProperty("java.class.path"),
            PlainJob.class.getName()),
        Stream.of(args));
  }

  private static double seconds(Stream<String> program, Stream<String> args)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Harness.output(new ProcessBuilder(Stream.concat(program, args).toList()));
    return (System.nanoTime() - start) / 1e9;
  }
}
