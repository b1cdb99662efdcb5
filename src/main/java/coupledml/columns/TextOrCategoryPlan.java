package coupledml.columns;

import coupledml.Finding;
import coupledml.model.encoding.ColumnEncoding;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a text column of W. It is encoded as free text if it looks like that, and otherwise as
 * categories.
 */
final class TextOrCategoryPlan extends ColumnPlan {
  private final TextPlan text;
  private final ColumnPlan other;
  private final Levels.Source values = new Levels.Source(name, false, false);

  TextOrCategoryPlan(Input input, ColumnPlan other) {
    super(input);
    this.text = new TextPlan(input);
    this.other = other;
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return Stream.concat(
            Stream.of(values), Stream.of(text, other).flatMap(plan -> plan.requests().stream()))
        .toList();
  }

  private ColumnPlan chosen(CellSummaries summaries) {
    return text.isDetected(summaries.get(values), summaries) ? text : other;
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    return chosen(summaries).whyLeftOut(summaries);
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    return chosen(summaries).encoding(summaries, warnings);
  }
}
