package coupledml.engine.data;

import coupledml.cluster.Passes;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.encoding.VectorColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The distributed rows that a learner trains on. Nothing is cached, and only the small encoding is
 * broadcast.
 *
 * <p>The profile is usually the only pass over the data. It is repeated in two cases: when it meets
 * a missing value that needs the column's mean, which the source must first compute, and when it
 * finds outliers.
 */
public final class TrainingData {
  private final SparkSession session;
  private final ExampleSource source;
  private final boolean classes;
  private final int depth;
  private boolean screened;
  private Outliers outliers = Outliers.NONE;

  /** Wraps rows that are already encoded and have no missing values. */
  public TrainingData(
      SparkSession session, JavaRDD<Example> rows, Layout layout, boolean classes, int depth) {
    this(session, new ExampleSource.Encoded(rows.map(Optional::of), layout), classes, depth);
  }

  /**
   * Reads rows from a source. With {@code classes}, the labels are class indices and are not
   * checked for outliers.
   */
  public TrainingData(SparkSession session, ExampleSource source, boolean classes, int depth) {
    this.session = session;
    this.source = source;
    this.classes = classes;
    this.depth = depth;
  }

  public Layout layout() {
    return source.layout();
  }

  /**
   * The examples of positive weight. Call this after {@link #profile}, which settles the encoding.
   */
  public JavaRDD<Example> examples() {
    return source
        .rows()
        .map(Optional::orElseThrow)
        .map(outliers::apply)
        .filter(example -> example.weight() > 0);
  }

  /**
   * Profiles the rows, and lets a learner gather what it needs in the same pass.
   *
   * @param planner receives the layout, and either throws or returns what to collect
   */
  public <T extends Aggregator<T>> DataProfile<T> profile(
      Function<Layout, ProfilePlan<T>> planner) {
    return profileIf(layout -> true, planner).orElseThrow();
  }

  /**
   * Like {@link #profile}, but returns empty if {@code fits} rejects the layout. The layout can
   * grow during profiling, when missing values in W add indicator features.
   */
  public <T extends Aggregator<T>> Optional<DataProfile<T>> profileIf(
      Predicate<Layout> fits, Function<Layout, ProfilePlan<T>> planner) {
    Layout layout = layout();
    if (!fits.test(layout)) {
      return Optional.empty();
    }
    ProfilePlan<T> plan = planner.apply(layout);
    int xSize = layout.xSize();
    int wSize = layout.wSize();
    Outliers known = outliers;
    ProfileAggregator<T> aggregator =
        Passes.summarise(
            source.rows(),
            rows -> {
              ProfileAggregator<T> part = new ProfileAggregator<>(plan, xSize, wSize);
              while (rows.hasNext() && !part.needsFills) {
                Optional<Example> row = rows.next();
                part.needsFills = row.isEmpty();
                row.map(known::apply).ifPresent(part::add);
              }
              return part;
            },
            ProfileAggregator::merge,
            depth);
    boolean emptyW =
        wSize > 0 && aggregator.withoutPrivileged == aggregator.labeled + aggregator.unlabeled;
    if ((aggregator.needsFills || emptyW) && source.measure()) {
      return profileIf(fits, planner);
    }
    if (!screened) {
      List<RowExtremes> extremes =
          List.of(
              extremes(
                  aggregator.extremes.get(0),
                  aggregator.labeledX.plus(aggregator.unlabeledX),
                  Example::x),
              extremes(
                  aggregator.extremes.get(1),
                  aggregator.labeledW.plus(aggregator.unlabeledW),
                  Example::w),
              classes ? RowExtremes.ifNarrow(0) : aggregator.extremes.get(2));
      outliers =
          known.plus(
              extremes,
              aggregator.sample.draw(Integer.MAX_VALUE).stream()
                  .map(DistinctRows.Drawn::row)
                  .toList(),
              layout);
      if (outliers.hasOutliers() && !known.hasOutliers()) {
        return profileIf(fits, planner);
      }
      screened = true;
    }
    aggregator.flatten(outliers);
    Optional<VectorColumn> features = source.filledFeatures();
    List<String> filled =
        features.stream()
            .flatMapToInt(x -> Arrays.stream(x.flagged()))
            .mapToObj(layout.featureNames()::get)
            .toList();
    return Optional.of(
        new DataProfile<>(
            layout,
            plan,
            aggregator,
            features.map(VectorColumn::fills).orElseGet(aggregator::featureMeans),
            filled,
            outliers));
  }

  /**
   * Returns the extremes of X or W. The profile does not track them when there are very many
   * columns, so in that case the columns that are often non-zero get a pass of their own.
   */
  private RowExtremes extremes(
      RowExtremes profiled,
      ColumnStats stats,
      org.apache.spark.api.java.function.Function<Example, @Nullable RowVector> view) {
    if (stats.size() <= ColumnStats.NARROW) {
      return profiled;
    }
    int[] dense =
        IntStream.range(0, stats.size())
            .filter(j -> stats.nonZeroShare(j) > 0.1 && !stats.isBinary(j))
            .limit(ColumnStats.NARROW)
            .toArray();
    return dense.length == 0
        ? profiled
        : Passes.aggregate(
            examples(),
            () -> new RowExtremes(dense),
            (part, row) -> part.add(view.call(row)),
            RowExtremes::merge,
            depth);
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  public int aggregationDepth() {
    return depth;
  }

  public SparkSession session() {
    return session;
  }
}
