package coupledml.engine.data;

import java.util.List;
import java.util.function.UnaryOperator;

/** A profile whose sampled rows are edited as they are handed out, so they keep their order. */
public final class EditedProfile<T extends Aggregator<T>> extends DataProfile<T> {
  private final UnaryOperator<Example> edit;

  public EditedProfile(
      List<Example> rows, Layout layout, ProfilePlan<T> plan, UnaryOperator<Example> edit) {
    super(
        layout,
        plan,
        PinnedProfile.aggregate(rows, layout, plan),
        new double[layout.xSize()],
        List.of(),
        Outliers.NONE);
    this.edit = edit;
  }

  @Override
  public Example cleaned(Example row) {
    return edit.apply(row);
  }
}
