package coupledml.model.encoding;

import static java.util.Objects.requireNonNullElse;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A date, as a number of days. */
public record DateColumn(
    String name,
    Spelling spelling,
    double[] fills,
    int[] flagged,
    @Nullable ValueRange range,
    DateReading reading)
    implements DayColumn {

  /**
   * A saved column omits {@code reading} if it is {@link DateReading#USUAL}, so null stands for
   * that value.
   */
  public DateColumn {
    reading = requireNonNullElse(reading, DateReading.USUAL);
  }

  /** Creates a column with the usual reading. */
  public DateColumn(
      String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range) {
    this(name, spelling, fills, flagged, range, DateReading.USUAL);
  }

  @Override
  public DateColumn spelled(Spelling other) {
    return new DateColumn(name, other, fills, flagged, range, reading);
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return graph.withIndicators(reading.export(name, graph, missing), fills, flagged);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    return FeatureSql.withIndicators(
        List.of(reading.sql(name, fills[0], dialect, missing)), flagged);
  }
}
