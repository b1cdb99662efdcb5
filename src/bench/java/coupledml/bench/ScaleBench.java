package coupledml.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * {@code train} from Parquet in a 2 GB heap, at two sizes a factor of ten apart. It needs 9 GB of
 * disk.
 */
final class ScaleBench {
  private static final int X_SIZE = 40;
  private static final int W_SIZE = 10;
  private static final Pattern HEAP_AFTER_COLLECTION =
      Pattern.compile("Pause (?:Young|Full).*->(\\d+)M");

  private ScaleBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("coupledml-scale");
    try (SparkSession spark = Harness.spark()) {
      for (int rows : List.of(2_000_000, 20_000_000)) {
        Path table = folder.resolve(rows + ".parquet");
        write(spark, rows, table);
        train(folder, table, rows, "few", "every");
        train(folder, table, rows, "every", "few");
      }
    } finally {
      Harness.delete(folder);
    }
  }

  private static void write(SparkSession spark, int rows, Path table) {
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < X_SIZE + W_SIZE; j++) {
      columns.add(functions.randn(1000L * j).as((j < X_SIZE ? "x" : "w") + j));
    }
    spark
        .range(0, rows, 1, rows / 250_000)
        .select(columns.toArray(Column[]::new))
        .withColumn("every", functions.expr("x0 - x1 + 2 * w40 + randn(-1000)"))
        .withColumn(
            "few", functions.expr("CASE WHEN rand(-2000) < " + 1000.0 / rows + " THEN every END"))
        .write()
        .parquet(table.toString());
  }

  private static void train(Path folder, Path table, int rows, String label, String ignored)
      throws IOException, InterruptedException {
    Path log = folder.resolve("gc.log");
    ProcessBuilder command =
        new ProcessBuilder(
            Harness.ROOT.resolve("jobs/coupled").toString(),
            "train",
            "--data",
            table.toString(),
            "--label",
            label,
            "--ignore",
            ignored,
            "--privileged",
            "w*",
            "--out",
            folder.resolve("model").toString(),
            "--overwrite",
            "--quiet");
    command.environment().put("JAVA_OPTS", "-Xmx2g -Xlog:gc:file=" + log + "::filecount=0");
    long start = System.nanoTime();
    Harness.output(command);
    double seconds = (System.nanoTime() - start) / 1e9;
    int[] heap =
        HEAP_AFTER_COLLECTION
            .matcher(Files.readString(log))
            .results()
            .mapToInt(match -> Integer.parseInt(match.group(1)))
            .sorted()
            .toArray();
    System.out.printf(
        "%,11d rows x 50, %-18s %6.1f s, median heap after a collection %d MB%n",
        rows,
        label.equals("few") ? "1,000 labels:" : "every row labeled:",
        seconds,
        heap[heap.length / 2]);
  }
}
