package coupledml.model.encoding;

import static java.util.Objects.requireNonNullElse;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.dialect.Sql;
import coupledml.model.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A date with calendar features. Its features are the day number, an optional missing-value
 * indicator, and two features for each {@link Cycle}, such as the hour or the weekday. All are
 * derived from the day number, so they refer to UTC unless the column is read in local time.
 */
public record TimestampColumn(
    String name,
    Spelling spelling,
    double[] fills,
    int[] flagged,
    @Nullable ValueRange range,
    List<Cycle> cycles,
    DateReading reading)
    implements DayColumn {
  /** The day number of 1 January 1900, a Monday. */
  public static final double ORIGIN = 2;

  /** The weekday that a missing date is given, Thursday. */
  public static final double MISSING_WEEKDAY = 3;

  private static final double WEEK = 7;
  private static final double FRIDAY = 4;

  /** A calendar cycle, with the names of its two features and their values for a missing date. */
  public enum Cycle {
    HOUR(1, "hour (sine)", "hour (cosine)", 0, 0),
    WEEKDAY(WEEK, "weekday", "is weekend", MISSING_WEEKDAY, 0.25),
    SEASON(365.2425, "season (sine)", "season (cosine)", 0, 0);

    private final double days;
    private final String first;
    private final String second;
    private final double firstFill;
    private final double secondFill;

    Cycle(double days, String first, String second, double firstFill, double secondFill) {
      this.days = days;
      this.first = first;
      this.second = second;
      this.firstFill = firstFill;
      this.secondFill = secondFill;
    }

    /** The length of one period, in days. */
    public double days() {
      return days;
    }

    /** The names of the two features that this cycle gives a column. */
    public List<String> featureNames(String column) {
      return List.of(column + " " + first, column + " " + second);
    }
  }

  /**
   * A saved column omits {@code reading} if it is {@link DateReading#USUAL}, so null stands for
   * that value.
   */
  public TimestampColumn {
    reading = requireNonNullElse(reading, DateReading.USUAL);
  }

  /** Creates a column with the usual reading. */
  public TimestampColumn(
      String name,
      Spelling spelling,
      double[] fills,
      int[] flagged,
      @Nullable ValueRange range,
      List<Cycle> cycles) {
    this(name, spelling, fills, flagged, range, cycles, DateReading.USUAL);
  }

  /** Whether this is the name of a feature that a cycle gives the column. */
  public static boolean isCycleFeature(String column, String feature) {
    return Arrays.stream(Cycle.values())
        .anyMatch(cycle -> cycle.featureNames(column).contains(feature));
  }

  @Override
  public TimestampColumn spelled(Spelling other) {
    return new TimestampColumn(name, other, fills, flagged, range, cycles, reading);
  }

  @Override
  public int width() {
    return 1 + flagged.length + 2 * cycles.size();
  }

  @Override
  public List<String> slotNames() {
    List<String> names =
        new ArrayList<>(List.of(name, name + " is missing").subList(0, 1 + flagged.length));
    cycles.forEach(cycle -> names.addAll(cycle.featureNames(name)));
    return names;
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    double days = cell == null ? fills[0] : valueOf(cell);
    row.set(0, days);
    row.set(1, cell == null ? flagged.length : 0);
    int feature = 1 + flagged.length;
    for (Cycle cycle : cycles) {
      if (cell == null) {
        row.set(feature, cycle.firstFill);
        row.set(feature + 1, cycle.secondFill);
      } else if (cycle == Cycle.WEEKDAY) {
        double day = Math.floor(days - ORIGIN);
        double weekday = day - WEEK * Math.floor(day / WEEK);
        row.set(feature, weekday);
        row.set(feature + 1, weekday > FRIDAY ? 1 : 0);
      } else {
        Waves.write((days - ORIGIN) / cycle.days, row, feature);
      }
      feature += 2;
    }
    return cell != null;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    String input = reading.export(name, graph, missing);
    String present = graph.node("Equal", input, input);
    String since =
        graph.node("Sub", graph.withIndicators(input, fills, new int[0]), graph.row(ORIGIN));
    List<String> parts = new ArrayList<>(List.of(graph.withIndicators(input, fills, flagged)));
    for (Cycle cycle : cycles) {
      String pair = cycle == Cycle.WEEKDAY ? weekday(graph, since) : waves(graph, since, cycle);
      parts.add(graph.node("Where", present, pair, graph.row(cycle.firstFill, cycle.secondFill)));
    }
    return graph.concat(parts);
  }

  private static String weekday(Graph graph, String since) {
    String day = graph.floor(since);
    String weeks = graph.floor(graph.node("Div", day, graph.row(WEEK)));
    String weekday = graph.node("Sub", day, graph.node("Mul", weeks, graph.row(WEEK)));
    String weekend = graph.node("Greater", weekday, graph.row(FRIDAY));
    return graph.concat(List.of(weekday, graph.cast(weekend, Graph.DOUBLE)));
  }

  private static String waves(Graph graph, String since, Cycle cycle) {
    return Waves.export(graph, graph.node("Div", since, graph.row(cycle.days)));
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    FeatureSql.Numeric days = reading.sql(name, fills[0], dialect, missing);
    List<FeatureSql> features = new ArrayList<>(FeatureSql.withIndicators(List.of(days), flagged));
    for (Cycle cycle : cycles) {
      String first;
      String second;
      if (cycle == Cycle.WEEKDAY) {
        String day = "FLOOR(" + days.value() + Sql.plus(-ORIGIN) + ")";
        first = "(" + day + " - 7 * FLOOR(" + day + " / 7))";
        second = "CASE WHEN " + first + " > " + Sql.number(FRIDAY) + " THEN 1 ELSE 0 END";
      } else {
        String angle = phaseSql(days.value(), cycle.days) + " * (2 * PI())";
        first = waveSql(angle);
        second = waveSql(angle + " + PI() / 2");
      }
      features.add(new FeatureSql.Numeric(first, true, days.missing(), cycle.firstFill));
      features.add(new FeatureSql.Numeric(second, true, days.missing(), cycle.secondFill));
    }
    return features;
  }

  /** How far a day number lies into a cycle of {@code period} days, from 0 to 1, in SQL. */
  public static String phaseSql(String days, double period) {
    String since = days + Sql.plus(-ORIGIN);
    String turns = period == 1 ? since : "(" + since + ") / " + Sql.number(period);
    return "(" + turns + " - FLOOR(" + turns + "))";
  }

  private static String waveSql(String angle) {
    String steps = Sql.number(Waves.STEPS);
    return "(FLOOR(SIN(" + angle + ") * " + steps + " + 0.5e0) / " + steps + ")";
  }

  @Override
  public String describe() {
    return cycles.stream()
        .map(cycle -> cycle.name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(", ", DayColumn.super.describe() + ", with its ", ""));
  }
}
