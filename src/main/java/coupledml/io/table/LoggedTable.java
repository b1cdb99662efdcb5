package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.SparkRow;
import coupledml.io.table.TableReader.Purpose;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads a Delta, Iceberg or Hudi table through that format's own Spark source. */
record LoggedTable(String location, FileSystem files, Path folder, TableLog log) {
  private static final String EXPORT = " Or export its current rows as plain Parquet.";

  Table open(SparkSession spark, ReadOptions options, Purpose purpose, List<String> inUse)
      throws IOException {
    Dataset<Row> frame = load(spark);
    String[] bookkeeping =
        Arrays.stream(frame.columns())
            .filter(name -> log == TableLog.HUDI && name.startsWith("_hoodie_"))
            .toArray(String[]::new);
    Table table =
        TypedTable.of(spark, location, frame.drop(bookkeeping), log.title, options, purpose, inUse);
    if (bookkeeping.length > 0) {
      table
          .warnings()
          .add(Finding.text("Hudi's own _hoodie_ columns in " + location + " were left out."));
    }
    return table;
  }

  private Dataset<Row> load(SparkSession spark) throws IOException {
    DataFrameReader reader = spark.read().format(log.name().toLowerCase(Locale.ROOT));
    if (log == TableLog.DELTA) {
      // Pin the version, so that every pass sees the same rows even if the table is written
      // meanwhile.
      Arrays.stream(files.listStatus(new Path(folder, log.subfolder)))
          .map(file -> file.getPath().getName())
          .filter(name -> name.matches("\\d{20}\\.json"))
          .mapToLong(name -> Long.parseLong(name.substring(0, 20)))
          .max()
          .ifPresent(version -> reader.option("versionAsOf", version));
    }
    try {
      Dataset<Row> frame = reader.load(folder.toString());
      // Plan a scan now, because a source reads most of its log, and finds any error in it, only
      // then.
      SparkRow.scan(frame).getNumPartitions();
      return frame;
    } catch (LinkageError e) {
      throw new BadInputException(
          "Cannot read the "
              + log.title
              + " "
              + location
              + ": its Spark data source was not built for Spark "
              + spark.version()
              + ". Use the data source's build for that version."
              + EXPORT,
          e);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (e instanceof ClassNotFoundException) {
        throw new BadInputException(
            "Cannot read the "
                + log.title
                + " "
                + location
                + " without its Spark source: its files may hold deleted or uncommitted rows. Run"
                + " with spark-submit "
                + setup()
                + ", in the version for your Spark."
                + EXPORT,
            e);
      }
      throw new BadInputException(
          "Cannot read the "
              + log.title
              + " "
              + location
              + ": "
              + TypedTable.rootMessage(e).replaceFirst("\\.?\\s*$", ".")
              + (log == TableLog.ICEBERG
                  ? " If a catalog keeps it, read it as a DataFrame by its name there."
                  : " Its source needs " + setup() + ".")
              + EXPORT,
          e);
    }
  }

  private String setup() {
    return switch (log) {
      case DELTA ->
          "--packages io.delta:delta-spark_SCALA:VERSION"
              + " --conf spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension"
              + " --conf spark.sql.catalog.spark_catalog="
              + "org.apache.spark.sql.delta.catalog.DeltaCatalog";
      case ICEBERG -> "--packages org.apache.iceberg:iceberg-spark-runtime-SPARK_SCALA:VERSION";
      case HUDI ->
          "--packages org.apache.hudi:hudi-sparkSPARK-bundle_SCALA:VERSION"
              + " --conf spark.serializer=org.apache.spark.serializer.KryoSerializer";
      case STREAM -> throw new IllegalStateException("Spark itself reads a stream's log.");
    };
  }
}
