package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.dialect.Sql;
import coupledml.model.graph.Graph;
import java.io.Serializable;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Locale;

/**
 * How a date column's cells are converted to day numbers. This is fixed in training, whereas each
 * table may have its own {@link Spelling}.
 *
 * @param firstYear a two-digit year is read as one of the hundred years that start with this one
 */
public record DateReading(Clock clock, int firstYear) implements Serializable {
  public static final DateReading USUAL = new DateReading(Clock.UTC, 1950);
  public static final DateReading LOCAL = new DateReading(Clock.ZONE_NAME, USUAL.firstYear);

  /** How the time in a cell is interpreted. */
  public enum Clock {
    /** A time with a zone or offset is converted to UTC, and one without is used unchanged. */
    UTC(0),
    /**
     * Cells end in a zone's name, such as EST, and their local time is used. The ONNX input is the
     * day number in local time.
     */
    ZONE_NAME(0),
    /**
     * Cells have an offset, such as -08:00, and their local time is used. ONNX has two inputs, the
     * day number in UTC and the offset in minutes.
     */
    OFFSET(0),
    UNIX_SECONDS(1),
    UNIX_MILLISECONDS(1e3),
    UNIX_MICROSECONDS(1e6),
    UNIX_NANOSECONDS(1e9);

    private final double ticksPerSecond;

    Clock(double ticksPerSecond) {
      this.ticksPerSecond = ticksPerSecond;
    }

    /** Returns the number of ticks in a second for a Unix time, and 0 for any other clock. */
    public double ticksPerSecond() {
      return ticksPerSecond;
    }
  }

  public boolean isUsual() {
    return equals(USUAL);
  }

  public boolean isLocal() {
    return clock == Clock.ZONE_NAME || clock == Clock.OFFSET;
  }

  public boolean isUnix() {
    return clock.ticksPerSecond > 0;
  }

  /** The year that ends in these two digits. */
  public int fullYear(int twoDigits) {
    return firstYear + Math.floorMod(twoDigits - firstYear, 100);
  }

  /** The day number of a cell of the named column, or NaN. */
  public double days(String column, Object cell, Spelling spelling) {
    if (isUnix()) {
      double ticks = spelling.number(cell);
      // A cell that is not a number may still be a written date. It is read with the plain
      // spelling, because this column's spelling was inferred from numbers and says nothing about
      // the order of day and month.
      return Double.isNaN(ticks)
          ? Spelling.PLAIN.date(cell)
          : Dates.days(ticks / clock.ticksPerSecond);
    }
    return spelling.date(isLocal() ? withoutZone(column, cell) : cell, this);
  }

  private static Object withoutZone(String column, Object cell) {
    if (cell instanceof OffsetDateTime time) {
      return time.toLocalDateTime();
    } else if (cell instanceof ZonedDateTime time) {
      return time.toLocalDateTime();
    } else if (Dates.moment(cell) != null) {
      throw BadInputException.of(
          "Column %s is read in local time, but holds the moment %s, whose type keeps no offset."
              + " Give the times as text with their offset or zone, or as local times without one,"
              + " such as Spark's TIMESTAMP_NTZ.",
          Cells.quote(column), Cells.quote(cell));
    }
    return cell;
  }

  /** Adds the column's inputs, and returns the node of its day number, NaN for a missing cell. */
  String export(String column, Graph graph, MissingValues missing) {
    if (isUnix()) {
      String ticks = graph.filledInput(column, new double[] {Double.NaN}, missing.numbers());
      return days(graph, graph.node("Div", ticks, graph.row(clock.ticksPerSecond)));
    }
    String days = graph.input(column, Graph.DOUBLE, 1);
    if (clock != Clock.OFFSET) {
      return days;
    }
    String minutes = graph.filledInput(column + " offset", new double[] {0});
    // Without rounding to the millisecond, a local midnight could fall on the day before.
    String sinceEpoch =
        graph.node(
            "Sub",
            graph.withIndicators(days, new double[] {0}, new int[0]),
            graph.row(Dates.UNIX_EPOCH_DAY));
    String millis =
        graph.floor(
            graph.node("Add", graph.node("Mul", sinceEpoch, graph.row(86_400e3)), graph.row(0.5)));
    String localSeconds =
        graph.node(
            "Add",
            graph.node("Div", millis, graph.row(1e3)),
            graph.node("Mul", minutes, graph.row(60)));
    return graph.node("Where", graph.node("Equal", days, days), days(graph, localSeconds), days);
  }

  private static String days(Graph graph, String unixSeconds) {
    return graph.node(
        "Add", graph.node("Div", unixSeconds, graph.row(86_400)), graph.row(Dates.UNIX_EPOCH_DAY));
  }

  /**
   * Returns the day number in SQL. It rounds exactly as {@link #days} does, so a value at the edge
   * of a bin falls on the same side.
   */
  FeatureSql.Numeric sql(String column, double fill, Dialect dialect, MissingValues missing) {
    if (isLocal()) {
      // A database's timestamp with a zone stores only the instant, and loses the local time.
      throw ColumnEncoding.cannotBeSql(column, "date in local time");
    }
    String cell = dialect.identifier(column);
    String seconds =
        isUnix()
            ? dialect.asDouble(cell) + " / " + Sql.number(clock.ticksPerSecond)
            : dialect.epochSeconds(cell);
    String absent =
        isUnix()
            ? new NumberColumn(column, fill).numberSql(dialect, missing).missing()
            : cell + " IS NULL";
    return new FeatureSql.Numeric(
        "(" + seconds + " / 86400 + " + Dates.UNIX_EPOCH_DAY + ")", true, absent, fill);
  }

  /** Describes how the column is read, for the report. */
  String describe(Spelling spelling) {
    if (isUnix()) {
      return "date in Unix " + clock.name().replace("UNIX_", "").toLowerCase(Locale.ROOT);
    }
    return (isLocal() ? "date in local time" : "date")
        + (!spelling.known() ? "" : spelling.dayFirst() ? ", day first" : ", month first")
        + (firstYear == USUAL.firstYear
            ? ""
            : ", two-digit years from " + firstYear + " to " + (firstYear + 99));
  }
}
