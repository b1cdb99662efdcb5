package coupledml.columns;

import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import coupledml.model.encoding.Nested;
import coupledml.model.encoding.StructColumn;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The mean of each field of a struct column. It gives up as soon as a cell is not a struct of
 * numbers.
 */
final class FieldMeans implements CellSummary<FieldMeans> {
  private static final long serialVersionUID = 1L;
  private static final int MOST_FIELDS = 1000;

  private final TreeMap<String, Field> fields = new TreeMap<>();
  private boolean failed;

  private static final class Field implements Serializable {
    private static final long serialVersionUID = 1L;
    final ExactSum sum = new ExactSum();
    final Extremes extremes = new Extremes();
    long rows;
  }

  record Source(String name) implements Request<FieldMeans> {
    @Override
    public FieldMeans empty() {
      return new FieldMeans();
    }

    @Override
    public Optional<FieldMeans> from(ColumnProfile profile) {
      FieldMeans means = new FieldMeans();
      return profile.values.replay(means::add) ? Optional.of(means) : Optional.empty();
    }
  }

  @Override
  public void add(Object cell) {
    add(cell, 1);
  }

  private void add(Object cell, long rows) {
    Map<String, Double> numbers = failed ? null : Nested.numbers(cell);
    if (numbers != null) {
      numbers.forEach((name, value) -> add(name, value, rows));
    }
    check(numbers == null);
  }

  /**
   * Adds a field's value. Infinities are skipped here, and refused later when the error can name
   * their row.
   */
  private void add(String name, double value, long rows) {
    for (long i = 0; i < rows && Double.isFinite(value); i++) {
      Field field = fields.computeIfAbsent(name, unused -> new Field());
      field.sum.add(value);
      field.extremes.add(value);
      field.rows++;
    }
  }

  private void check(boolean misfit) {
    failed |= misfit || fields.size() > MOST_FIELDS;
    if (failed) {
      fields.clear();
    }
  }

  @Override
  public FieldMeans merge(FieldMeans other) {
    other.fields.forEach(
        (name, theirs) -> {
          Field own = fields.computeIfAbsent(name, unused -> new Field());
          own.sum.merge(theirs.sum);
          own.extremes.merge(theirs.extremes);
          own.rows += theirs.rows;
        });
    check(other.failed);
    return this;
  }

  boolean isStruct() {
    return !fields.isEmpty();
  }

  StructColumn encoding(ColumnPlan plan) {
    List<Field> all = List.copyOf(fields.values());
    long rows = plan.total.present + plan.total.missing;
    return new StructColumn(
        plan.name,
        List.copyOf(fields.keySet()),
        all.stream().mapToDouble(field -> field.extremes.meanWithoutStrays(field.sum)).toArray(),
        IntStream.range(0, all.size())
            .filter(at -> plan.needsMissingIndicator(rows - all.get(at).rows))
            .toArray());
  }
}
