package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.cluster.Sessions;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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

  /**
   * Loads the table. Our own sessions are case-sensitive, but the catalog's case setting must apply
   * to the table's name, to a view's query, and to matching the table's columns with those in its
   * files. That matching happens in every scan, so the frame keeps its own session.
   */
  private static Dataset<Row> frame(SparkSession spark, String location) {
    SparkSession catalog = withCatalogsRule(spark);
    try {
      Dataset<Row> frame = catalog.table(location.substring(PREFIX.length()));
      if (differOnlyInCase(frame.columns())) {
        catalog.conf().set(CASE_SENSITIVE, true);
      }
      return frame;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Cannot read "
              + location
              + ": "
              + TypedTable.rootMessage(e).replaceFirst("\\.?\\s*$", ".")
              + " Give table:NAME, as in table:sales.orders, and run with spark-submit and the"
              + " catalog's settings.",
          e);
    }
  }

  /**
   * The session in which to run a query over a table's rows. A query passes its settings on to its
   * tasks, where they also decide how the table's columns are matched to those of its files.
   */
  public static SparkSession sessionToQuery(SparkSession spark, Table table) {
    return isNamedBy(table.location()) && !differOnlyInCase(table.schema().fieldNames())
        ? withCatalogsRule(spark)
        : spark;
  }

  private static SparkSession withCatalogsRule(SparkSession spark) {
    SparkSession copy = Sessions.copyOf(spark);
    copy.conf().set(CASE_SENSITIVE, spark.sparkContext().getConf().get(CASE_SENSITIVE, "false"));
    return copy;
  }

  /**
   * Returns whether two of the names differ only in case, so that only a case-sensitive session can
   * select them.
   */
  private static boolean differOnlyInCase(String[] names) {
    return Arrays.stream(names).map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
        < names.length;
  }
}
