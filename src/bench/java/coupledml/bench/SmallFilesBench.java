package coupledml.bench;

import com.sun.management.OperatingSystemMXBean;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.TableReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The CPU time of opening and scanning the same rows in many small files and in one. */
final class SmallFilesBench {
  private static final int ROWS = 20_000;
  private static final int FILES = 1_000;

  private SmallFilesBench() {}

  static void run(Path folder) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> table =
          spark.range(0, ROWS, 1, 1).selectExpr("randn(1) AS x", "randn(2) AS w", "randn(3) AS y");
      System.out.printf("%,d rows of 3 numbers as Parquet, in CPU seconds%n", ROWS);
      for (int files : List.of(1, FILES)) {
        String data = folder.resolve("in" + files).toString();
        table.write().option("maxRecordsPerFile", ROWS / files).parquet(data);
        report(
            String.format("%,d file(s)", files),
            () ->
                TableReader.open(spark, data, ReadOptions.DETECT, TableReader.Purpose.SUMMARISE)
                    .rows()
                    .count());
        report(
            String.format("%,d file(s), Spark's reader", files),
            () ->
                spark
                    .read()
                    .option("mergeSchema", true)
                    .parquet(data)
                    .queryExecution()
                    .toRdd()
                    .count());
      }
    }
  }

  /** Times the second of two scans, since the first one also compiles the code. */
  private static void report(String what, LongSupplier scan) {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long warmUpRows = scan.getAsLong();
    long start = system.getProcessCpuTime();
    if (warmUpRows != ROWS || scan.getAsLong() != ROWS) {
      throw new IllegalStateException("The scan of " + what + " lost rows.");
    }
    System.out.printf("  %-34s %7.2f s%n", what, (system.getProcessCpuTime() - start) / 1e9);
  }
}
