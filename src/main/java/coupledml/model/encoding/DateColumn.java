package coupledml.model.encoding;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A date, as a number of days. */
public record DateColumn(
    String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements DayColumn {

  @Override
  public DateColumn spelled(Spelling other) {
    return new DateColumn(name, other, fills, flagged, range);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    return FeatureSql.withIndicators(List.of(Dates.sql(dialect, name, fills[0])), flagged);
  }
}
