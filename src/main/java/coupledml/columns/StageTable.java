package coupledml.columns;

import coupledml.Finding;
import coupledml.cluster.SparkCells;
import coupledml.engine.data.EncodedColumns;
import coupledml.engine.data.Example;
import coupledml.engine.data.ExampleSource;
import coupledml.engine.data.Layout;
import coupledml.engine.data.Roles;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.encoding.VectorColumn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The frame that a stage is fitted on, read as {@link TrainingTable} reads a table.
 *
 * <p>If all of W is plainly numeric, it is assumed to have no missing values until a row shows
 * otherwise. That usually saves the pass that profiles its columns.
 */
public final class StageTable implements ExampleSource {
  private static final int MOST_NAMES_SENT = 4096;

  private final Roles roles;
  private final boolean expand;
  private final Table table;
  private final JavaRDD<TableRow> rows;
  private final StructField x;
  private final @Nullable Segments segments;
  private final List<String> featureNames;
  private final List<Finding> warnings = new ArrayList<>();
  private VectorColumn features;
  private Encoding privileged = new Encoding(List.of(), MissingValues.USUAL);
  private boolean measured;

  public StageTable(Dataset<?> data, Roles given, boolean expand) {
    this.expand = expand;
    given.check(data.schema(), expand);
    this.roles = given.spelledAs(data.schema());
    Dataset<Row> frame = roles.select(data);
    Table opened = FrameTable.open(data.sparkSession(), frame, "the data", ReadOptions.DETECT);
    // All passes use the same RDD, so Spark can reuse any shuffle that the frame needs.
    this.rows = opened.source().rows(IntStream.range(0, frame.columns().length).toArray());
    this.table = opened.withSource(positions -> rows);
    Segments.refuseLabel(roles.segment(), roles.label());
    this.segments =
        roles.segment().isEmpty()
            ? null
            : Segments.of(
                List.of(table),
                roles.segment(),
                table.isMarked(roles.segment(), Table.CATEGORICAL),
                warnings);
    this.x = table.schema().apply(roles.features());
    this.features = new VectorColumn(x.name(), vectorSize(frame, x));
    this.featureNames = SparkCells.slotNames(x, features.width());
    List<StructField> w = roles.privileged().stream().map(table.schema()::apply).toList();
    if (w.stream().allMatch(this::isPlain)) {
      privileged =
          ViewEncoder.inNameOrder(
              w.stream().map(field -> assumed(frame, field)).toList(), MissingValues.USUAL);
    } else {
      measure();
    }
  }

  private boolean isPlain(StructField field) {
    return !table.isMarked(field.name(), Table.CATEGORICAL)
        && !roles.text().contains(field.name())
        && (SparkCells.isVector(field.dataType())
            || (Roles.isNumber(field.dataType())
                && !NumericCodePlan.isCodeName(field.name())
                && !ColumnPlan.isIdentifierName(field.name(), table)
                && !(expand && UnixTimes.isName(field.name()))));
  }

  private static ColumnEncoding assumed(Dataset<Row> frame, StructField field) {
    return SparkCells.isVector(field.dataType())
        ? new VectorColumn(field.name(), vectorSize(frame, field))
        : new NumberColumn(field.name(), 0);
  }

  private static int vectorSize(Dataset<Row> frame, StructField field) {
    int declared = SparkCells.declaredSize(field);
    if (declared >= 0) {
      return declared;
    }
    Column column = SparkCells.column(field.name());
    List<Row> first = frame.select(column).where(column.isNotNull()).takeAsList(1);
    return first.isEmpty() ? 0 : first.get(0).<Vector>getAs(0).size();
  }

  @Override
  public boolean measure() {
    if (measured) {
      return false;
    }
    measured = true;
    List<String> w = roles.privileged();
    List<String> names = Stream.concat(w.stream(), Stream.of(x.name())).toList();
    TableProfile profile = new TableProfile(table, names, w.size(), "The training", null, true);
    List<ColumnPlan> plans =
        ViewEncoder.plans(
            ColumnRoles.ofViews(
                    table, List.of(), w, Set.of(), Set.of(), Set.copyOf(roles.text()), Set.of())
                .expanded(expand),
            List.of(profile));
    List<CellSummary.Request<?>> requests = new ArrayList<>(ColumnPlan.requestsOf(plans));
    VectorMeans.Source entries = new VectorMeans.Source(x.name(), featureNames.size());
    boolean missingValues = profile.column(x.name()).hasMissingEntries;
    if (missingValues) {
      requests.add(entries);
    }
    CellSummaries summaries = new CellSummaries();
    summaries.add(profile, requests, null, MissingValues.USUAL);
    privileged =
        new ViewEncoder(MissingValues.USUAL, warnings).encode(plans, "privileged", summaries);
    if (missingValues) {
      VectorMeans found = summaries.get(entries);
      int[] filled =
          IntStream.range(0, entries.size()).filter(j -> found.missingValues(j) > 0).toArray();
      features = new VectorColumn(x.name(), found.means(), filled);
    }
    return true;
  }

  @Override
  public Optional<VectorColumn> filledFeatures() {
    return features.flagged().length > 0 ? Optional.of(features) : Optional.empty();
  }

  @Override
  public JavaRDD<Optional<Example>> rows() {
    int xAt = position(x.name());
    int[] wAt = table.positions(privileged.names(), "privilegedCols");
    boolean grouped = !roles.group().isEmpty();
    RowEncoder encoder =
        new RowEncoder(
            new FeatureVector(
                features, xAt, featureNames.size() <= MOST_NAMES_SENT ? featureNames : List.of()),
            new BoundEncoding(privileged, wAt),
            new LabelEncoding(roles.label(), Spelling.PLAIN, List.of()),
            MissingValues.USUAL,
            position(roles.label()),
            roles.weight().isEmpty() ? null : new NumberColumn(roles.weight(), 0),
            position(roles.weight()),
            grouped ? roles.group() : null,
            grouped ? position(Roles.GROUP) : -1,
            segments == null ? null : segments.inTable(0));
    boolean mayFill = measured;
    return rows.map(
        row -> {
          Example example = encoder.encode(row);
          // FeatureVector copies X only to fill it, so its values need no second check.
          boolean wholeX =
              row.cells()[xAt] instanceof RowVector cell && cell.values() == example.x().values();
          boolean ready =
              mayFill || (wholeX && (example.w() == null || !hasMissingValue(row, wAt)));
          return ready ? Optional.of(example) : Optional.empty();
        });
  }

  private int position(String name) {
    return table.columns().indexOf(name);
  }

  private static boolean hasMissingValue(TableRow row, int[] positions) {
    for (int at : positions) {
      if (hasMissingValue(row.cells()[at])) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasMissingValue(@Nullable Object cell) {
    return cell instanceof RowVector vector
        ? vector.firstNonFinite() >= 0
        : MissingValues.USUAL.present(cell) == null;
  }

  @Override
  public Layout layout() {
    List<String> featureIndices = new ArrayList<>(privileged.slotNames());
    List<Block> blocks = privileged.blocks();
    for (Block block : blocks) {
      StructField field = table.schema().apply(block.column());
      if (block.kind() == Block.Kind.VECTOR && SparkCells.isVector(field.dataType())) {
        Collections.copy(
            featureIndices.subList(block.from(), block.to()),
            SparkCells.slotNames(field, block.to() - block.from()));
      }
    }
    return new Layout(
        roles.label(),
        featureNames,
        EncodedColumns.of(x).blocksOf(featureNames.size()),
        featureIndices,
        blocks,
        roles.privileged().stream().filter(Set.copyOf(privileged.names())::contains).toList(),
        privileged.commonTerms(),
        !roles.group().isEmpty(),
        segments == null ? null : segments.segmentation());
  }

  /**
   * The encoding of a kept teacher, which reads the vector of X, filled with these means, and W.
   */
  public TableEncoding teacherEncoding(double[] featureFills) {
    Encoding vector =
        new Encoding(
            List.of(new VectorColumn(x.name(), featureFills, new int[0])), privileged.missing());
    return new TableEncoding(vector.followedBy(privileged), LabelEncoding.UNKNOWN);
  }

  /**
   * Returns the warnings about the columns of W. The list is complete only after the learner has
   * profiled the rows.
   */
  public List<Finding> warnings() {
    return warnings.stream().distinct().toList();
  }
}
