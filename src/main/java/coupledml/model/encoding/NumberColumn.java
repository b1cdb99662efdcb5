package coupledml.model.encoding;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.dialect.Sql;
import coupledml.model.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A number. */
public record NumberColumn(
    String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements ScalarColumn {

  /** Creates a column with the plain spelling, no missing-value indicator and no range. */
  public NumberColumn(String name, double fill) {
    this(name, Spelling.PLAIN, new double[] {fill}, new int[0], null);
  }

  @Override
  public NumberColumn spelled(Spelling other) {
    return new NumberColumn(name, other, fills, flagged, range);
  }

  /**
   * Returns whether this is a column of 0 and 1. If the model has no recorded range, a column
   * counts as binary when its training mean is between 0 and 1.
   */
  public boolean isBinary() {
    return range == null ? fills[0] >= 0 && fills[0] <= 1 : range.binary();
  }

  @Override
  public double valueOf(Object cell) {
    double value = spelling.number(cell);
    return checked(
        Double.isNaN(value) && isBinary() ? Spelling.yesOrNo(cell) : value, cell, "number");
  }

  @Override
  public String format(double value) {
    return Numbers.brief(value);
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return graph.flaggedInput(name, fills, flagged, missing.numbers());
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    return FeatureSql.withIndicators(List.of(numberSql(dialect, missing)), flagged);
  }

  FeatureSql.Numeric numberSql(Dialect dialect, MissingValues missing) {
    String cell = dialect.identifier(name);
    // PostgreSQL cannot cast a boolean to a double, but can cast any type to text.
    boolean mayBeBoolean = range != null && range.binary();
    String text = dialect.asText(cell);
    String value =
        mayBeBoolean
            ? "CASE LOWER(%s) WHEN 'true' THEN 1 WHEN 'false' THEN 0 ELSE %s END"
                .formatted(text, dialect.asDouble(text))
            : cell;
    String absent =
        mayBeBoolean ? cell + " IS NULL OR LOWER(" + text + ") = 'nan'" : dialect.isMissing(cell);
    // In a column of floats, a missing-value marker has been rounded to a float, so both forms of
    // the marker are listed.
    String markers =
        Arrays.stream(missing.numbers())
            .flatMap(marker -> DoubleStream.of(marker, (float) marker))
            .distinct()
            .mapToObj(
                marker ->
                    Double.isFinite(marker)
                        ? Sql.number(marker)
                        : dialect.asDouble("'" + marker + "'"))
            .collect(Collectors.joining(", "));
    if (!markers.isEmpty()) {
      absent += " OR " + dialect.asDouble(value) + " IN (" + markers + ")";
    }
    return new FeatureSql.Numeric(value, mayBeBoolean, absent, fills[0]);
  }

  @Override
  public String describe() {
    return spelling.decimalComma() ? "number with a decimal comma" : "number";
  }
}
