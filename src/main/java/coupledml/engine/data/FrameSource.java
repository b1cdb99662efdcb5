package coupledml.engine.data;

import coupledml.cluster.Passes;
import coupledml.cluster.SparkCells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The examples in a frame. Numeric input is taken to be complete until a row shows otherwise. Text
 * in W costs one pass at once, for the categories.
 */
final class FrameSource implements ExampleSource {
  private static final int MOST_NAMES_SENT = 4096;

  private final Roles roles;
  private final List<String> featureSlots;
  private final Dataset<Row> frame;
  private final JavaRDD<@Nullable Object[]> cells;
  private final int depth;
  private ExampleReader reader;
  private boolean measured;

  FrameSource(Dataset<?> data, Roles roles, int depth) {
    roles.check(data.schema());
    this.roles = roles;
    this.frame = roles.select(data);
    this.cells = SparkCells.cells(frame);
    this.depth = depth;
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

  @Override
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
        roles.label(),
        featureSlots,
        EncodedColumns.of(fields[Roles.FEATURES]).slotColumns(featureSlots),
        slots,
        roles.privileged(),
        reader.privileged().slotColumns(),
        !roles.group().isEmpty());
  }

  @Override
  public JavaRDD<Optional<Example>> rows() {
    ExampleReader current = reader;
    boolean mayFill = measured;
    return cells.map(
        row -> {
          Example example = current.read(row);
          return mayFill || !ExampleReader.needsFilling(row, example)
              ? Optional.of(example)
              : Optional.empty();
        });
  }

  @Override
  public Optional<ColumnEncoding> measuredFeatures() {
    return measured ? Optional.of(reader.features()) : Optional.empty();
  }

  @Override
  public void measure() {
    ExampleReader current = reader;
    CellAggregator[] aggregators =
        Passes.aggregate(
            cells,
            () ->
                Stream.generate(CellAggregator::new)
                    .limit(1L + current.privileged().columns().size())
                    .toArray(CellAggregator[]::new),
            (part, row) -> addCells(part, row, current),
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

  private static void addCells(
      CellAggregator[] aggregators, @Nullable Object[] row, ExampleReader reader) {
    Example example = reader.read(row);
    if (example.weight() == 0
        || (example.w() == null && !example.isLabeled() && aggregators.length > 1)) {
      return;
    }
    aggregators[0].add(reader.features(), row[Roles.FEATURES]);
    for (int i = 1; i < aggregators.length && example.w() != null; i++) {
      aggregators[i].add(
          reader.privileged().columns().get(i - 1), row[Roles.FIRST_PRIVILEGED + i - 1]);
    }
  }
}
