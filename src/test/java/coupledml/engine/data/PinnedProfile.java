package coupledml.engine.data;

import java.util.List;
import java.util.function.UnaryOperator;

/** The profile of rows in which one label was changed, with the order and folds from before. */
public final class PinnedProfile<T extends Aggregator<T>> extends DataProfile<T> {
  private final DataProfile<T> before;
  private final UnaryOperator<Example> change;

  public PinnedProfile(
      List<Example> rows, UnaryOperator<Example> change, Layout layout, ProfilePlan<T> plan) {
    super(
        layout,
        plan,
        aggregate(rows.stream().map(change).toList(), layout, plan),
        new double[layout.xSize()],
        List.of(),
        Outliers.NONE);
    this.before = DataProfile.of(rows, layout, plan);
    this.change = change;
  }

  static <T extends Aggregator<T>> ProfileAggregator<T> aggregate(
      List<Example> rows, Layout layout, ProfilePlan<T> plan) {
    ProfileAggregator<T> all = new ProfileAggregator<>(plan, layout.xSize(), layout.wSize());
    rows.forEach(all::add);
    return all;
  }

  @Override
  public LabeledSample sample(boolean stratified) {
    LabeledSample sample = before.sample(stratified);
    return sample.withRows(sample.rows().stream().map(change).toList());
  }
}
