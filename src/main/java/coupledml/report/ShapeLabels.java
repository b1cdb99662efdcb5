package coupledml.report;

import coupledml.model.encoding.Dates;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.Shape;
import coupledml.model.report.Shape.Scale;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words the inputs of an additive model's terms: dates as dates, and hours as times of day. */
final class ShapeLabels {
  private static final int MOST_DATE_TICKS = 4;
  private static final int MINUTES_IN_A_DAY = 1440;
  private static final int DIGITS = 7;
  private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

  /** An arbitrary non-leap year, for naming the days of the year. */
  private static final LocalDate NEW_YEAR = LocalDate.of(2001, 1, 1);

  /** The steps between the ticks of a date axis, shortest first. */
  private static final List<Period> STEPS =
      Stream.of(
              Stream.of(1, 2, 7, 14).map(Period::ofDays),
              Stream.of(1, 2, 3, 6).map(Period::ofMonths),
              Stream.of(1, 2, 5, 10, 20, 50, 100, 500, 2500).map(Period::ofYears))
          .flatMap(steps -> steps)
          .toList();

  private ShapeLabels() {}

  static String title(Shape.Input input) {
    return input.name()
        + switch (input.scale()) {
          case HOUR -> " (time of day)";
          case WEEKDAY -> " (weekday)";
          case DAY_OF_YEAR -> " (time of year)";
          default -> "";
        };
  }

  /** Formats a point that is not a round number, such as a mean. */
  static String rounded(Scale scale, double value) {
    return scale == Scale.NUMBER ? Numbers.brief(value) : point(scale, value);
  }

  private static String point(Scale scale, double value) {
    return switch (scale) {
      case DATE -> Dates.format(value);
      case HOUR -> time(value / 24);
      case WEEKDAY -> weekday((int) value);
      case DAY_OF_YEAR -> DAY.format(NEW_YEAR.plusDays(Math.min(364, (long) value)));
      default -> Numbers.brief(value, DIGITS);
    };
  }

  /** Formats the time of day of a day number. */
  private static String time(double days) {
    long minutes = Math.round((days - Math.floor(days)) * MINUTES_IN_A_DAY);
    return LocalTime.MIDNIGHT.plusMinutes(Math.min(MINUTES_IN_A_DAY - 1, minutes)).toString();
  }

  private static String weekday(int sinceMonday) {
    return DayOfWeek.MONDAY.plus(sinceMonday).getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
  }

  /** The name of each bin on one side of a pair. */
  static List<String> bins(Shape.Input side) {
    if (!side.names().isEmpty()) {
      return Stream.concat(side.names().stream(), Stream.of("(other)")).toList();
    }
    List<Double> edges = side.points();
    List<String> bins = new ArrayList<>();
    if (side.scale() == Scale.WEEKDAY) {
      for (int bin = 0; bin <= edges.size(); bin++) {
        int first = bin == 0 ? 0 : (int) Math.floor(edges.get(bin - 1)) + 1;
        int last = bin == edges.size() ? 6 : (int) Math.floor(edges.get(bin));
        bins.add(weekday(first) + (last > first ? "–" + weekday(last) : ""));
      }
      return bins;
    }
    boolean withinDays =
        side.scale() == Scale.DATE
            && edges.stream().map(Dates::format).distinct().count() < edges.size();
    List<String> points =
        edges.stream()
            .map(edge -> point(side.scale(), edge) + (withinDays ? " " + time(edge) : ""))
            .toList();
    points.forEach(point -> bins.add("≤\u00a0" + point));
    bins.add(points.isEmpty() ? "all" : ">\u00a0" + points.get(points.size() - 1));
    return bins;
  }

  /**
   * Returns the label of each tick by its position. The map is empty for a plain number, which gets
   * the default ticks.
   */
  static Map<Double, String> ticks(Scale scale, double low, double high) {
    Map<Double, String> ticks = new TreeMap<>();
    switch (scale) {
      case HOUR ->
          IntStream.of(0, 6, 12, 18, 24).forEach(hour -> ticks.put((double) hour, hour + ":00"));
      case WEEKDAY -> IntStream.range(0, 7).forEach(day -> ticks.put((double) day, weekday(day)));
      case DAY_OF_YEAR ->
          IntStream.of(0, 3, 6, 9)
              .mapToObj(NEW_YEAR::plusMonths)
              .forEach(day -> ticks.put(day.getDayOfYear() - 1.0, DAY.format(day)));
      case DATE -> ticks.putAll(high - low < 2 ? timeTicks(low, high) : dateTicks(low, high));
      default -> {}
    }
    return ticks;
  }

  private static Map<Double, String> timeTicks(double low, double high) {
    Map<Double, String> ticks = new TreeMap<>();
    for (double at : new double[] {low + (high - low) / 5, high - (high - low) / 5}) {
      ticks.put(at, Dates.format(at) + " " + time(at));
    }
    return ticks;
  }

  /**
   * Places ticks at the starts of days, months or years, using the finest step that leaves room for
   * the labels.
   */
  private static Map<Double, String> dateTicks(double low, double high) {
    LocalDate start = LocalDate.parse(Dates.format(low));
    Map<Double, String> ticks = new TreeMap<>();
    for (Period step : STEPS) {
      ticks.clear();
      int years = Math.max(1, step.getYears());
      LocalDate day =
          step.getDays() > 0 ? start : LocalDate.of(start.getYear() / years * years, 1, 1);
      int most = step.getDays() > 0 ? MOST_DATE_TICKS - 1 : MOST_DATE_TICKS;
      int letters = step.getDays() > 0 ? 10 : step.getMonths() > 0 ? 7 : 4;
      for (; Dates.of(day) <= high && ticks.size() <= most; day = day.plus(step)) {
        if (Dates.of(day) >= low) {
          ticks.put(Dates.of(day), day.toString().substring(0, letters));
        }
      }
      if (ticks.size() <= most) {
        break;
      }
    }
    return ticks;
  }
}
