package coupledml.columns;

import coupledml.Finding;
import coupledml.Option;
import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.UnitColumn;
import coupledml.model.encoding.ValueRange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans a column of numbers, with or without a unit. */
final class ScalarPlan extends ColumnPlan {
  private final Levels.Source values = new Levels.Source(name, false, false);

  private final @Nullable String unit;

  ScalarPlan(Input input, @Nullable String unit) {
    super(input);
    this.unit = unit;
  }

  private boolean mayBeIdentifier() {
    return isNamedLikeIdentifier() && total.isWholeNumbers();
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return mayBeIdentifier() ? List.of(values) : List.of();
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    return mayBeIdentifier() && isIdentifier(summaries.get(values))
        ? Finding.text("it looks like an identifier")
        : null;
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    CellKind kind = unit == null ? total.kind() : CellKind.QUANTITY;
    if (total.isWholeNumbers()
        && total.present >= 100
        && total.least <= 1
        && total.most - total.least + 1 == total.present
        && !roles.named().contains(name)) {
      warnings.add(
          Finding.of(
                  "Column %s may just number the rows. A row number says nothing about new rows, so"
                      + " if it is one, leave it out%s.",
                  Cells.quote(name),
                  Finding.of(" with %s", Option.IGNORE).otherwise(Finding.NOTHING))
              .about(Finding.Code.ROW_NUMBERS, name));
    }
    ExactSum sum = new ExactSum();
    Extremes extremes = new Extremes();
    List<Spelling> spellings = new ArrayList<>();
    for (TableProfile profile : profiles) {
      Spelling spelling =
          SpellingInference.resolve(
              profile,
              name,
              kind,
              spellings.isEmpty() ? Spelling.PLAIN : spellings.get(0),
              warnings);
      ColumnProfile column = profile.column(name);
      column.parsed(kind).addSumTo(sum, spelling.decimalComma());
      extremes.merge(column.extremes(kind, spelling));
      spellings.add(spelling);
    }
    double[] fills = {extremes.meanWithoutStrays(sum)};
    int[] flagged = new int[needsMissingIndicator(total.missing) ? 1 : 0];
    ValueRange range = ValueRange.of(extremes, kind == CellKind.NUMBER && total.numbersAreBinary());
    if (unit != null) {
      return new UnitColumn(name, spellings.get(0), fills, flagged, range, unit);
    }
    return new NumberColumn(name, spellings.get(0), fills, flagged, range);
  }
}
