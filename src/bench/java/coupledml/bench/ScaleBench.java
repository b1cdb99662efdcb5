package coupledml.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * {@code train} from Parquet in a small heap, at two sizes. The argument {@code forest}, {@code
 * dictionary} or {@code auto} picks that learner, and {@code blocks} a forest past the broadcast
 * limit. {@code text} trains auto on a 50-word note in W and a code of 1,000,000 levels in X; a
 * number after it sets the rows.
 */
final class ScaleBench {
  private static final Pattern HEAP_AFTER_COLLECTION =
      Pattern.compile("Pause (?:Young|Full).*->(\\d+)M");

  private ScaleBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("coupledml-scale");
    try (SparkSession spark = Harness.spark()) {
      if (args.contains("dictionary")) {
        Path table = folder.resolve("10000000.parquet");
        write(spark, 10_000_000, 20, 500, table);
        train(
            folder,
            table,
            "4g",
            "--label few --ignore every --learner dictionary --lambda 10000 --folds 0"
                + " --set dictionarySize=256 --set numAtoms=70 --set finalFit=iterate");
        return;
      }
      if (args.contains("text")) {
        int rows = args.size() > 1 ? Integer.parseInt(args.get(1)) : 5_000_000;
        Path table = folder.resolve(rows + ".parquet");
        writeText(spark, rows, table);
        train(folder, table, "4g", "--label few --learner auto");
        return;
      }
      if (args.contains("blocks")) {
        Path table = folder.resolve("20000000.parquet");
        write(spark, 20_000_000, 20, 500, table);
        train(
            folder,
            table,
            "4g",
            "--label few --ignore every --learner forest --lambda 40000 --folds 0 --set numTrees=20"
                + " --set maxIter=3");
        return;
      }
      boolean forest = args.contains("forest");
      boolean auto = args.contains("auto");
      for (int rows :
          auto
              ? List.of(5_000_000, 20_000_000)
              : forest ? List.of(5000, 5_000_000) : List.of(2_000_000, 20_000_000)) {
        Path table = folder.resolve(rows + ".parquet");
        write(spark, rows, forest || auto ? 20 : 50, forest || auto ? 500 : 1000, table);
        if (auto) {
          train(folder, table, "4g", "--label few --ignore every --learner auto");
          train(folder, table, "4g", "--label every --ignore few --learner auto");
        } else if (forest) {
          train(
              folder,
              table,
              "4g",
              "--label few --ignore every --learner forest"
                  + (rows > 5000 ? " --set numTrees=20" : ""));
        } else {
          train(folder, table, "2g", "--label few --ignore every");
          train(folder, table, "2g", "--label every --ignore few");
        }
      }
    } finally {
      Harness.delete(folder);
    }
  }

  /**
   * A fifth of the columns are W. The label {@code every} is on all rows, and {@code few} on some.
   */
  private static void write(SparkSession spark, int rows, int width, int labels, Path table) {
    Column[] columns =
        IntStream.range(0, width)
            .mapToObj(
                j ->
                    functions
                        .randn(1000L * j)
                        .multiply(100)
                        .cast("int")
                        .divide(100)
                        .as((j < width / 5 ? "w" : "x") + j))
            .toArray(Column[]::new);
    spark
        .range(0, rows, 1, Math.max(1, rows / 250_000))
        .select(columns)
        .withColumn("every", functions.expr("x10 - x11 + 2 * w0 + randn(-1000)"))
        .withColumn(
            "few",
            functions.expr("CASE WHEN rand(-2000) < " + (double) labels / rows + " THEN every END"))
        .write()
        .parquet(table.toString());
  }

  /** Words and codes are skewed as real ones are. There is a code for every five rows. */
  private static void writeText(SparkSession spark, int rows, Path table) {
    String words =
        IntStream.range(0, 50)
            .mapToObj(
                j ->
                    j < 5
                        ? "concat(IF(hidden + randn(%d) > 0, 'high', 'low'), int(20 * rand(%d)))"
                            .formatted(1000 * j + 100, 1000 * j + 600)
                        : "concat('word', int(pow(50000, rand(%d))))".formatted(1000 * j + 100))
            .collect(Collectors.joining(", "));
    spark
        .range(0, rows, 1, Math.max(2, rows / 250_000))
        .selectExpr(
            "randn(-1000) AS x1",
            "randn(-2000) AS x2",
            "randn(-3000) AS hidden",
            "IF(id %% 2 = 0, (id DIV 2) %% %1$d, int(pow(%1$d, rand(-4000))) - 1) AS level"
                .formatted(rows / 5))
        .selectExpr(
            "x1",
            "x2",
            "concat('c', level) AS code",
            "concat_ws(' ', " + words + ") AS w",
            "IF(rand(-5000) < "
                + 500.0 / rows
                + ", x1 - x2 + sin(level) + 2 * hidden + randn(-6000), NULL) AS few")
        .write()
        .parquet(table.toString());
  }

  private static void train(Path folder, Path table, String heap, String options)
      throws IOException, InterruptedException {
    Path log = folder.resolve("gc.log");
    Stream<String> fixed =
        Stream.of(
            Harness.ROOT.resolve("jobs/coupled").toString(),
            "train",
            "--data",
            table.toString(),
            "--privileged",
            "w*",
            "--out",
            folder.resolve("model").toString(),
            "--overwrite",
            "--quiet");
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(fixed, Arrays.stream(options.split(" "))).toList());
    command
        .environment()
        .put("JAVA_OPTS", "-Xmx" + heap + " -Xlog:gc:file=" + log + "::filecount=0");
    long start = System.nanoTime();
    Harness.output(command);
    double seconds = (System.nanoTime() - start) / 1e9;
    int[] used =
        HEAP_AFTER_COLLECTION
            .matcher(Files.readString(log))
            .results()
            .mapToInt(match -> Integer.parseInt(match.group(1)))
            .sorted()
            .toArray();
    System.out.printf(
        "%s, heap %s, %s: %.1f s, median heap after a collection %d MB%n",
        table.getFileName(), heap, options, seconds, used[used.length / 2]);
  }
}
