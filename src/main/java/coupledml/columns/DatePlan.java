package coupledml.columns;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.DateReading.Clock;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.ValueRange;
import java.util.List;

/**
 * Plans a column of dates. The profile already has their values under the usual reading. Any other
 * reading needs another pass over each table.
 */
final class DatePlan extends ColumnPlan {
  private final Clock clock;

  DatePlan(Input input, Clock clock) {
    super(input);
    this.clock = clock;
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return List.of();
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    DateReading reading = new DateReading(clock, Centuries.firstYear(name, total, warnings));
    ValueSummary values = new ValueSummary(reader(Spelling.PLAIN, reading));
    Spelling first = null;
    for (TableProfile profile : profiles) {
      Spelling spelling =
          SpellingInference.resolve(
              profile, name, reading, first == null ? Spelling.PLAIN : first, warnings);
      first = first == null ? spelling : first;
      warnOfSessionZone(profile, warnings);
      if (reading.isUsual()) {
        ColumnProfile column = profile.column(name);
        column.dates.addSumTo(values.sum, spelling.dayFirst());
        values.extremes.merge(column.dates.extremes(spelling.dayFirst()));
        values.calendar.merge(column.calendar);
      } else {
        values.merge(
            CellSummaries.gather(profile, new ValueSummary.Source(reader(spelling, reading))));
      }
    }
    if (clock == Clock.UTC && total.times.hasSeveralZones()) {
      warnings.add(severalZones());
    }
    Spelling spelling = first == null ? Spelling.PLAIN : first;
    int[] flagged = new int[needsMissingIndicator(total.missing) ? 1 : 0];
    ValueRange range = values.range();
    List<TimestampColumn.Cycle> cycles = roles.expand() ? values.calendar.cycles(range) : List.of();
    return cycles.isEmpty()
        ? new DateColumn(name, spelling, values.fills(), flagged, range, reading)
        : new TimestampColumn(name, spelling, values.fills(), flagged, range, cycles, reading);
  }

  private DateColumn reader(Spelling spelling, DateReading reading) {
    return new DateColumn(name, spelling, new double[1], new int[0], null, reading);
  }

  private void warnOfSessionZone(TableProfile profile, List<Finding> warnings) {
    if (!isPrivileged()) {
      profile
          .table()
          .zoneWarning(name)
          .map(Finding::text)
          .filter(warning -> !warnings.contains(warning))
          .ifPresent(warnings::add);
    }
  }

  private Finding severalZones() {
    Finding advice = Finding.of("give %s", Option.LOCAL_TIME.with(name));
    return Finding.of(
            "Column %s holds times whose offsets differ by over an hour. They are read in UTC. If"
                + " the local hour or weekday matters, %s.",
            Cells.quote(name),
            // In a Pipeline only the encoder has the option, and W does not pass through it.
            isPrivileged()
                ? Finding.text("remove the offsets").onlyFor(FrontEnd.PIPELINE, advice)
                : advice)
        .about(Finding.Code.LOCAL_TIME, name);
  }
}
