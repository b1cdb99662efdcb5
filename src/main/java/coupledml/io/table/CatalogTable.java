package coupledml.io.table;

import coupledml.BadInputException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A table or view of Spark's catalog, which a location such as {@code table:sales.orders} names.
 */
public final class CatalogTable {
  private static final String PREFIX = "table:";
  private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

  private CatalogTable() {}

  public static boolean isNamedBy(@Nullable String location) {
    return location != null && location.startsWith(PREFIX);
  }

  static Table open(
      SparkSession spark,
      String location,
      ReadOptions options,
      TableReader.Purpose purpose,
      List<String> inUse) {
    return TypedTable.of(
        spark, location, frame(spark, location), "a table of the catalog", options, purpose, inUse);
  }

  /** The folders of the table's files, as far as its source names them. */
  public static List<Path> folders(SparkSession spark, String location) {
    return Arrays.stream(frame(spark, location).inputFiles())
        .map(file -> new Path(URI.create(file)).getParent())
        .distinct()
        .toList();
  }

  private static Dataset<Row> frame(SparkSession spark, String location) {
    // Our sessions take columns' names literally, but a table's name and a view's query are the
    // catalog's.
    String literal = spark.conf().get(CASE_SENSITIVE);
    spark.conf().set(CASE_SENSITIVE, spark.sparkContext().getConf().get(CASE_SENSITIVE, "false"));
    try {
      return spark.table(location.substring(PREFIX.length()));
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Cannot read "
              + location
              + ": "
              + TypedTable.rootMessage(e).replaceFirst("\\.?\\s*$", ".")
              + " Give table:NAME, as in table:sales.orders, and run with spark-submit and the"
              + " catalog's settings.",
          e);
    } finally {
      spark.conf().set(CASE_SENSITIVE, literal);
    }
  }
}
