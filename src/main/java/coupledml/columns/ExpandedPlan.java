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
 * Plans a column as structs or as tags if its cells are such, and leaves any other to its usual
 * plan.
 */
final class ExpandedPlan extends ColumnPlan {
  private final ColumnPlan usual;
  private final Levels.Source values = new Levels.Source(name, false, false);
  private final FieldMeans.Source fields = new FieldMeans.Source(name);
  private final List<TagCounts.Source> tags =
      TagCounts.SEPARATORS.stream()
          .map(separator -> new TagCounts.Source(name, separator))
          .toList();

  private ExpandedPlan(Input input, ColumnPlan usual) {
    super(input);
    this.usual = usual;
  }

  /**
   * The plan that looks for units, structs and tags before the usual one, where {@code expand} asks
   * for it.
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
    Finding reason =
        isStruct(summaries) || foundTags(summaries).isPresent()
            ? null
            : usual.whyLeftOut(summaries);
    LocatedCell stray = total.quantities.stray(total);
    return reason == null || stray == null
        ? reason
        : Finding.of(
            "it has %s among numbers with a unit", Finding.quoting(stray.describe(), "other text"));
  }

  @Override
  Finding hint() {
    return usual.hint();
  }

  @Override
  Finding remedy() {
    return usual.remedy();
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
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
