package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.cluster.Passes;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.ZoneWarnings;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;

/**
 * An opened table. Nothing is cached, so each pass reads the source again.
 *
 * @param source provides the rows. The cells of delimited text are strings, and those of a workbook
 *     are strings or numbers.
 * @param separator 0 unless the table is delimited text
 * @param readAs the format and dialect, for the report
 */
public record Table(
    String location,
    StructType schema,
    Source source,
    ReadOptions options,
    char separator,
    String readAs,
    List<Finding> warnings) {
  /** The most columns that a table may have. */
  public static final int MAX_COLUMNS = 10_000;

  /** The metadata key of a column that stores a pandas index. */
  public static final String INDEX = "coupledml.index";

  /** The metadata key of a column of numbers that are categories. */
  public static final String CATEGORICAL = "coupledml.categorical";

  /** The metadata key of the values of an ordered category, from low to high. */
  private static final String ORDER = "coupledml.order";

  /** The metadata key of times that came with their zone, which no session can have shifted. */
  private static final String ZONED = "coupledml.zoned";

  /** Reads the rows of one format. A source may fill in more cells than were requested. */
  public interface Source {
    /** Rows with the cells at these positions. */
    JavaRDD<TableRow> rows(int[] positions);

    /**
     * Returns the rows in input order, each with everything that is needed to copy it for the
     * table's {@link TableReader.Purpose}.
     */
    default JavaRDD<TableRow> rowsToCopy(int[] positions) {
      return rows(positions);
    }

    /** One pass over the rows, which summarises each part and merges the summaries. */
    default <S extends Serializable> S summarise(
        int[] positions, Function<Iterator<TableRow>, S> summarise, Function2<S, S, S> merge) {
      List<TableRow> small = rowsOnDriver().orElse(null);
      if (small == null) {
        return Passes.summarise(rows(positions), summarise, merge, 2);
      }
      return onDriver(() -> summarise.call(small.iterator()));
    }

    /** All the rows, if the table is a {@link SmallTextFile}. Such a table has no RDD. */
    default Optional<List<TableRow>> rowsOnDriver() {
      return Optional.empty();
    }

    /** Runs Spark's function types, which declare exceptions that ours never throw. */
    static <S> S onDriver(Callable<S> work) {
      try {
        return work.call();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** Every cell of every row, in the order of the input. */
  public JavaRDD<TableRow> rows() {
    return source.rowsToCopy(IntStream.range(0, schema.size()).toArray());
  }

  /** Whether the rows are a caller's frame, which has no header line. */
  public boolean isFrame() {
    return source instanceof FrameTable || source instanceof LocalRows;
  }

  /**
   * Returns whether every read gives the rows in the same order. A query does not guarantee that.
   */
  public boolean hasFixedOrder() {
    return !isFrame() && !CatalogTable.isNamedBy(location);
  }

  public Table withSource(Source other) {
    return new Table(location, schema, other, options, separator, readAs, warnings);
  }

  public boolean isMarked(String column, String key) {
    Metadata metadata = schema.apply(column).metadata();
    return metadata.contains(key) && metadata.getBoolean(key);
  }

  /** The values of an ordered category from low to high, and none for any other column. */
  public List<String> order(String column) {
    Metadata metadata = schema.apply(column).metadata();
    return metadata.contains(ORDER) ? List.of(metadata.getStringArray(ORDER)) : List.of();
  }

  /**
   * Returns a warning if the time zone of the caller's session may have shifted this column's
   * timestamps.
   */
  public Optional<String> zoneWarning(String column) {
    return source instanceof FrameTable frame
            && schema
                .fields()[position(column, "The model")]
                .dataType()
                .equals(DataTypes.TimestampType)
            && !isMarked(columns().get(position(column, "The model")), ZONED)
        ? ZoneWarnings.ofSparkColumn(column, frame.zone())
        : Optional.empty();
  }

  public List<String> columns() {
    return List.of(schema.fieldNames());
  }

  /**
   * Returns the position of a column. An unknown name is an error that suggests the most similar
   * one.
   */
  public int position(String name, String wantedBy) {
    return position(name, Finding.text(wantedBy));
  }

  /** Returns the position of a column that an option names. */
  public int position(String name, Option wantedBy) {
    return position(name, Finding.of("%s", wantedBy));
  }

  private int position(String name, Finding wantedBy) {
    if (options.header()
        && !isFrame()
        && ColumnNames.find(columns(), name) < 0
        && columns().stream().filter(column -> !Double.isNaN(Spelling.PLAIN.number(column))).count()
                * 2
            > schema.size()) {
      throw BadInputException.of(
          "%s names the column %s, but the first row of %s holds numbers, not names. Add a header,"
              + " or give %s and call the columns _c0, _c1 and so on.",
          wantedBy, Cells.quote(name), location, Option.NO_HEADER);
    }
    try {
      return ColumnNames.require(columns(), name, wantedBy, location);
    } catch (BadInputException unknown) {
      // Add the reader's warnings, which have not been shown yet. They may reveal that the wrong
      // sheet, header line or encoding was used.
      throw BadInputException.of(
              Finding.join(
                  " ",
                  Stream.concat(Stream.of(unknown.finding()), warnings.stream().limit(3)).toList()))
          .causedBy(unknown);
    }
  }

  public int[] positions(List<String> names, String wantedBy) {
    return names.stream().mapToInt(name -> position(name, wantedBy)).toArray();
  }
}
