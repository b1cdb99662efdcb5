package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.columns.ColumnPlan.Input;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateReading.Clock;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Chooses the plan of a column that holds local times, Unix times or times of day. */
final class TimePlans {
  /**
   * Timetables continue past 24:00 until the last train. Hours beyond this limit indicate a
   * duration and not a time of day.
   */
  private static final double LATEST_HOUR = 30;

  private TimePlans() {}

  /** Returns the plan for such a column, or the usual plan for any other column. */
  static ColumnPlan over(Input input, Supplier<ColumnPlan> usual) {
    String name = input.name();
    ColumnRoles roles = input.roles();
    ColumnProfile total = input.total();
    TimeCells times = total.times;
    boolean mostlyDates = 2 * (total.dates.count + times.withZoneName) > total.present;
    if (roles.localTime().contains(name)) {
      if (!mostlyDates && total.present > 0) {
        throw BadInputException.of(
            "%s names %s, which does not hold dates with an offset or a zone. Take it out of %s.",
            Option.LOCAL_TIME, Cells.quote(name), Option.LOCAL_TIME);
      }
      return new DatePlan(input, times.withZoneName > 0 ? Clock.ZONE_NAME : Clock.OFFSET);
    } else if (roles.categorical().contains(name) || roles.numeric().contains(name)) {
      return usual.get();
    } else if (mostlyDates && times.withZoneName > 0) {
      return withZoneNames(input, usual);
    } else if (!roles.expand()) {
      return usual.get();
    } else if (2 * times.timesOfDay > total.present
        && times.latestHour < LATEST_HOUR
        && !total.hasFewValues()) {
      return times.notTimeOfDay == null
          ? new TimeOfDayPlan(input)
          : new Unread(input, usual.get(), stray("times of day", times.notTimeOfDay), null);
    }
    Optional<Clock> unix = UnixTimes.clock(name, total);
    return unix.isPresent() && !ColumnPlan.isIdentifierName(name, input.profiles().get(0).table())
        ? new DatePlan(input, unix.get())
        : usual.get();
  }

  /**
   * Chooses the plan for a column in which some dates end in the name of a time zone, such as
   * "2024-01-31 10:00 EST", and which the user did not ask to read in local time.
   *
   * <p>Such text is otherwise read as categories. Reading it as dates would change the features of
   * an encoder without {@code expand}, and the type of a feature's ONNX input, both of which users
   * rely on. So the column is read as dates in local time only in these cases:
   *
   * <ul>
   *   <li>Most of its cells are dates even without support for zone names, so it is a date column
   *       anyway. An example is a column in which most cells end in GMT and the rest in BST.
   *   <li>With {@code expand}, if all its cells are dates and it is privileged. A privileged column
   *       is not an ONNX input.
   *   <li>With {@code expand}, if all its cells are dates and nearly all of them differ. As
   *       categories it would be left out. {@link Unread} decides this case, once the values have
   *       been counted.
   * </ul>
   *
   * <p>In every other case the column keeps its usual plan, and a warning says how to have it read
   * as dates.
   */
  private static ColumnPlan withZoneNames(Input input, Supplier<ColumnPlan> usual) {
    ColumnPlan local = new DatePlan(input, Clock.ZONE_NAME);
    LocatedCell stray = input.total().times.notDate;
    boolean expand = input.roles().expand();
    if (input.total().kind() == CellKind.DATE
        || (expand && stray == null && local.isPrivileged())) {
      return local;
    } else if (stray != null) {
      return new Unread(input, usual.get(), stray("dates", stray), null);
    }
    Finding advice = Finding.of("give %s", Option.LOCAL_TIME.with(input.name()));
    return new Unread(
        input,
        usual.get(),
        Finding.of(
            "It holds dates that end in the name of a time zone. To read them in local time, %s.",
            local.isPrivileged()
                ? Finding.text("remove the names").onlyFor(FrontEnd.PIPELINE, advice)
                : advice),
        expand ? local : null);
  }

  private static Finding stray(String kind, LocatedCell cell) {
    return Finding.of(
        "It has %s among %s. Correct the cell%s.",
        Finding.quoting(cell.describe(), "other text"), kind, MissingValues.OR_DECLARE);
  }

  /**
   * Keeps the usual plan for a column of times, and tells the user how to have it read as times.
   */
  private static final class Unread extends ColumnPlan {
    private final Levels.Source values = new Levels.Source(name, false, false);
    private final ColumnPlan usual;
    private final Finding advice;

    /** The plan to use if the values are nearly all distinct, and so cannot be categories. */
    private final @Nullable ColumnPlan ifUnique;

    Unread(Input input, ColumnPlan usual, Finding advice, @Nullable ColumnPlan ifUnique) {
      super(input);
      this.usual = usual;
      this.advice = advice;
      this.ifUnique = ifUnique;
    }

    private ColumnPlan chosen(CellSummaries summaries) {
      Levels levels = summaries.get(values);
      return ifUnique != null
              && isNearlyUnique(levels)
              && levels.distinct() / total.present > CategoryPlan.MOST_DISTINCT_SHARE
          ? ifUnique
          : usual;
    }

    @Override
    List<CellSummary.Request<?>> requests() {
      List<CellSummary.Request<?>> all = new ArrayList<>(usual.requests());
      all.add(values);
      return all;
    }

    @Override
    @Nullable Finding whyLeftOut(CellSummaries summaries) {
      return chosen(summaries).whyLeftOut(summaries);
    }

    @Override
    Finding hint() {
      return Finding.of(" %s", advice);
    }

    @Override
    Finding remedy() {
      return Finding.NOTHING;
    }

    @Override
    ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
      ColumnPlan plan = chosen(summaries);
      if (plan == usual) {
        warnings.add(
            Finding.of("Column %s was not read as times. %s", Cells.quote(name), advice)
                .about(Finding.Code.UNREAD_TIMES, name));
      }
      return plan.encoding(summaries, warnings);
    }
  }
}
