package coupledml.columns;

import coupledml.Finding;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plans a column as points, structs or tags if its cells are such, and leaves any other to its
 * usual plan.
 */
final class ExpandedPlan extends ColumnPlan {
  private final ColumnPlan usual;
  private final Levels.Source values = new Levels.Source(name, false, false);
  private final FieldMeans.Source fields = new FieldMeans.Source(name);
  private final PointMeans.Source points = new PointMeans.Source(name);
  private final List<TagCounts.Source> tags =
      TagCounts.SEPARATORS.stream()
          .map(separator -> new TagCounts.Source(name, separator))
          .toList();

  /** A cell that keeps the column from being read as points. {@link #whyLeftOut} finds it. */
  private @Nullable String notPoint;

  private ExpandedPlan(Input input, ColumnPlan usual) {
    super(input);
    this.usual = usual;
  }

  /**
   * Wraps the usual plan in one that first looks for units, points, structs and tags, if {@code
   * expand} is set. Text with at most 20 distinct values, such as {@code 36 months} and {@code 60
   * months}, is never read as a number or a struct.
   */
  static ColumnPlan over(Input input, ColumnPlan usual) {
    ColumnProfile total = input.total();
    if (!input.roles().expand()
        || input.roles().categorical().contains(input.name())
        || total.numbers.count == total.present
        || total.kind() == CellKind.DATE
        || total.kind() == CellKind.VECTOR) {
      return usual;
    }
    String unit = usual.isNamedLikeIdentifier() ? null : total.quantities.unit(input.name(), total);
    return unit == null ? new ExpandedPlan(input, usual) : new ScalarPlan(input, unit);
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    List<CellSummary.Request<?>> all = new ArrayList<>(usual.requests());
    all.add(values);
    all.add(fields);
    all.add(points);
    all.addAll(tags);
    return all;
  }

  private boolean isStruct(CellSummaries summaries) {
    return summaries.get(fields).isStruct() && !total.hasFewValues();
  }

  private Optional<TagCounts> foundTags(CellSummaries summaries) {
    return tags.stream()
        .map(summaries::get)
        .filter(counts -> counts.areTags(summaries.get(values)))
        .findFirst();
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    if (summaries.get(points).arePoints(total)) {
      return null;
    }
    Finding reason =
        isStruct(summaries) || foundTags(summaries).isPresent()
            ? null
            : usual.whyLeftOut(summaries);
    notPoint = summaries.get(points).stray(total);
    if (reason != null && notPoint != null) {
      return amongPoints(notPoint);
    }
    LocatedCell stray = total.quantities.stray(total);
    return reason == null || stray == null
        ? reason
        : Finding.of(
            "it has %s among numbers with a unit", Finding.quoting(stray.describe(), "other text"));
  }

  private static Finding amongPoints(String cell) {
    return Finding.of("it has %s among points", Finding.quoting(Cells.quote(cell), "other text"));
  }

  @Override
  Finding hint() {
    return notPoint == null
        ? usual.hint()
        : Finding.of(" Correct the cell%s.", MissingValues.OR_DECLARE);
  }

  @Override
  Finding remedy() {
    return usual.remedy();
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    if (summaries.get(points).arePoints(total)) {
      return summaries.get(points).encoding(this);
    }
    if (notPoint != null) {
      warnings.add(
          Finding.of(
                  "Column %s was not read as coordinates, because %s.%s",
                  Cells.quote(name), amongPoints(notPoint), hint())
              .about(Finding.Code.TEXT_AMONG_POINTS, name));
    }
    if (isStruct(summaries)) {
      return summaries.get(fields).encoding(this);
    }
    Optional<TagCounts> found = foundTags(summaries);
    if (found.isPresent()) {
      return found.get().encoding(this, warnings);
    }
    LocatedCell stray = total.quantities.stray(total);
    if (stray != null) {
      warnings.add(
          Finding.of(
                  "Column %s was not read as numbers with a unit, because it has %s. Correct the"
                      + " cell%s.",
                  Cells.quote(name),
                  Finding.quoting(stray.describe(), "a cell of other text"),
                  MissingValues.OR_DECLARE)
              .about(Finding.Code.TEXT_AMONG_QUANTITIES, name));
    }
    return usual.encoding(summaries, warnings);
  }
}
