package coupledml.data;

import coupledml.cluster.Passes;
import coupledml.cluster.SparkCells;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The two views of a frame. Nothing is cached, and nothing is broadcast but the small encoding.
 *
 * <p>Numeric input is taken to be complete, so its profile is the only pass. Text in W costs one
 * pass before it, for the categories. If the profile meets a missing cell that needs a mean, that
 * pass is made then and the profile is repeated. So it is if the profile finds wild cells.
 */
public final class TrainingData {
  private static final int MOST_NAMES_SENT = 4096;

  private final Roles roles;
  private final List<String> featureSlots;
  private final Dataset<Row> frame;
  private final JavaRDD<@Nullable Object[]> cells;
  private final int depth;
  private final boolean classes;
  private ExampleReader reader;
  private boolean measured;
  private boolean screened;
  private Outliers outliers = Outliers.NONE;

  /** With {@code classes} the labels are class numbers, none of which is wild. */
  public TrainingData(Dataset<?> data, Roles roles, boolean classes, int aggregationDepth) {
    this.classes = classes;
    roles.check(data.schema());
    this.roles = roles;
    this.frame = roles.select(data);
    this.cells = SparkCells.cells(frame);
    this.depth = aggregationDepth;
    StructField[] fields = frame.schema().fields();
    ColumnEncoding features = shape(frame, fields[Roles.FEATURES]);
    List<ColumnEncoding> privileged =
        Arrays.stream(fields)
            .skip(Roles.FIRST_PRIVILEGED)
            .map(field -> shape(frame, field))
            .toList();
    this.featureSlots = SparkCells.slotNames(fields[Roles.FEATURES], features.width());
    this.reader =
        new ExampleReader(
            roles,
            features,
            featureSlots.size() <= MOST_NAMES_SENT ? featureSlots : List.of(),
            new Encoding(privileged, MissingValues.USUAL));
    if (privileged.stream().anyMatch(ColumnEncoding::isOneHot)) {
      measure();
    }
  }

  private static ColumnEncoding shape(Dataset<Row> frame, StructField field) {
    if (field.dataType() instanceof StringType) {
      return ColumnEncoding.oneHot(field.name(), ColumnEncoding.Kind.CATEGORY, List.of(), false);
    }
    if (!SparkCells.isVector(field.dataType())) {
      return ColumnEncoding.numeric(field.name(), ColumnEncoding.Kind.NUMBER, new double[1]);
    }
    int size = SparkCells.declaredSize(field);
    if (size < 0) {
      Column column = SparkCells.column(field.name());
      List<Row> first = frame.select(column).where(column.isNotNull()).takeAsList(1);
      size = first.isEmpty() ? 0 : first.get(0).<Vector>getAs(0).size();
    }
    return ColumnEncoding.numeric(field.name(), ColumnEncoding.Kind.VECTOR, new double[size]);
  }

  public Layout layout() {
    List<String> slots = new ArrayList<>();
    StructField[] fields = frame.schema().fields();
    int position = Roles.FIRST_PRIVILEGED;
    for (ColumnEncoding column : reader.privileged().columns()) {
      int named = column.kind() == ColumnEncoding.Kind.VECTOR ? column.fills().length : 0;
      if (named > 0) {
        slots.addAll(SparkCells.slotNames(fields[position], named));
      }
      slots.addAll(column.slotNames().subList(named, column.width()));
      position++;
    }
    return new Layout(
        roles.label(), featureSlots, slots, roles.privileged(), !roles.group().isEmpty());
  }

  /**
   * The examples of positive weight. Call this after {@link #profile}, which settles the encoding.
   */
  public JavaRDD<Example> examples() {
    return cells.map(reader::read).map(outliers::apply).filter(example -> example.weight() > 0);
  }

  /**
   * Profiles the rows, and lets a learner gather what it needs in the same pass.
   *
   * @param planner given the layout, refuses it or says what to gather
   */
  public <T extends Aggregator<T>> DataProfile<T> profile(
      Function<Layout, ProfilePlan<T>> planner) {
    Layout layout = layout();
    ProfilePlan<T> plan = planner.apply(layout);
    ExampleReader current = reader;
    boolean mayFill = measured;
    Outliers known = outliers;
    ProfileAggregator<T> aggregator =
        Passes.summarise(
            cells,
            rows -> {
              ProfileAggregator<T> part =
                  new ProfileAggregator<>(
                      plan, current.features().fills().length, current.privileged().width());
              while (rows.hasNext() && !part.needsFills) {
                @Nullable Object[] row = rows.next();
                Example example = current.read(row);
                part.needsFills = !mayFill && ExampleReader.needsFilling(row, example);
                part.add(known.apply(example));
              }
              return part;
            },
            ProfileAggregator::merge,
            depth);
    if (aggregator.needsFills) {
      measure();
      return profile(planner);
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
      if (outliers.wild() && !known.wild()) {
        return profile(planner);
      }
      screened = true;
    }
    aggregator.flatten(outliers);
    List<String> filled =
        Arrays.stream(reader.features().flagged()).mapToObj(featureSlots::get).toList();
    return new DataProfile<>(
        layout,
        plan,
        aggregator,
        measured ? reader.features().fills() : aggregator.featureMeans(),
        filled,
        outliers);
  }

  /**
   * The profile cannot watch every column of a wide view, so those that many rows use get a pass.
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
        : Passes.summarise(
            examples(),
            rows -> {
              RowExtremes part = new RowExtremes(dense);
              while (rows.hasNext()) {
                part.add(view.call(rows.next()));
              }
              return part;
            },
            RowExtremes::merge,
            depth);
  }

  private void measure() {
    ExampleReader current = reader;
    CellAggregator[] aggregators =
        Passes.summarise(
            cells,
            rows -> aggregateCells(rows, current),
            (a, b) -> {
              for (int i = 0; i < a.length; i++) {
                a[i].merge(b[i]);
              }
              return a;
            },
            depth);
    List<ColumnEncoding> privileged =
        IntStream.range(1, aggregators.length)
            .mapToObj(i -> aggregators[i].encoding(current.privileged().columns().get(i - 1)))
            .toList();
    reader =
        new ExampleReader(
            roles,
            aggregators[0].encoding(current.features()),
            current.featureSlots(),
            new Encoding(privileged, MissingValues.USUAL));
    measured = true;
  }

  private static CellAggregator[] aggregateCells(
      Iterator<@Nullable Object[]> rows, ExampleReader reader) {
    CellAggregator[] aggregators =
        Stream.generate(CellAggregator::new)
            .limit(1L + reader.privileged().columns().size())
            .toArray(CellAggregator[]::new);
    while (rows.hasNext()) {
      @Nullable Object[] row = rows.next();
      Example example = reader.read(row);
      if (example.weight() == 0
          || (example.w() == null && !example.isLabeled() && aggregators.length > 1)) {
        continue;
      }
      aggregators[0].add(reader.features(), row[Roles.FEATURES]);
      for (int i = 1; i < aggregators.length && example.w() != null; i++) {
        aggregators[i].add(
            reader.privileged().columns().get(i - 1), row[Roles.FIRST_PRIVILEGED + i - 1]);
      }
    }
    return aggregators;
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(cells.context());
  }

  public int aggregationDepth() {
    return depth;
  }

  public SparkSession session() {
    return frame.sparkSession();
  }
}
