package coupledml.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.SQLExecutionRDD;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * A row in Spark's internal layout, whose cells can go from a reader to a writer without becoming
 * objects. A scan reuses its buffer, so a row is valid only until the next one is read, unless it
 * is a {@link #copy}.
 */
public final class SparkRow implements Serializable {
  private static final long serialVersionUID = 1L;
  private final InternalRow row;

  private SparkRow(InternalRow row) {
    this.row = row;
  }

  /** A row of nulls, numbers, booleans, strings, dates and times. */
  public static SparkRow of(@Nullable Object[] values) {
    @Nullable Object[] internal = new Object[values.length];
    Arrays.setAll(internal, i -> CatalystTypeConverters.convertToCatalyst(values[i]));
    return new SparkRow(new GenericInternalRow(internal));
  }

  /** The rows of a frame, in the order in which Spark reads them. */
  public static JavaRDD<SparkRow> scan(Dataset<Row> frame) {
    return internalRows(frame).toJavaRDD().map(SparkRow::new);
  }

  /**
   * Returns the frame's internal rows. If Spark's plan would only copy columnar batches into rows,
   * this skips the copy and returns views of the batches.
   */
  static RDD<InternalRow> internalRows(Dataset<Row> frame) {
    if (Arrays.stream(frame.schema().fields()).allMatch(field -> isPlain(field.dataType()))
        && frame.queryExecution().executedPlan() instanceof WholeStageCodegenExec stage
        && stage.child() instanceof ColumnarToRowExec copy) {
      RDD<InternalRow> views =
          copy.child().executeColumnar().toJavaRDD().flatMap(ColumnarBatch::rowIterator).rdd();
      return new SQLExecutionRDD(views, frame.sparkSession().sessionState().conf());
    }
    return frame.queryExecution().toRdd();
  }

  /** Returns whether a view of a batch can return this type in every supported version of Spark. */
  private static boolean isPlain(DataType type) {
    return type instanceof NumericType
        || List.of(
                DataTypes.StringType,
                DataTypes.BooleanType,
                DataTypes.DateType,
                DataTypes.TimestampType)
            .contains(type);
  }

  /**
   * Scans the given columns of a frame that was read from files. Rows are ordered by file path, and
   * then by position in the file.
   */
  public static JavaRDD<SparkRow> scanInFileOrder(Dataset<Row> files, Column[] columns) {
    return FileOrder.scan(files, columns).toJavaRDD().map(SparkRow::new);
  }

  /**
   * Creates a frame from internal rows. They must have exactly the schema's types, because Spark
   * does not check them.
   */
  @SuppressWarnings("unchecked") // The method is declared to return a frame.
  public static Dataset<Row> frame(SparkSession spark, JavaRDD<SparkRow> rows, StructType schema) {
    RDD<InternalRow> internal = rows.map(each -> each.row).rdd();
    try {
      // Spark 4 moved the method to a subclass, which 3.5 does not have.
      return (Dataset<Row>)
          spark
              .getClass()
              .getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class)
              .invoke(spark, internal, schema, false);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Spark " + spark.version() + " cannot take rows back.", e);
    }
  }

  /** Returns a row that stays valid, and can be serialized. */
  public SparkRow copy() {
    return new SparkRow(row.copy());
  }

  public SparkRow followedBy(SparkRow more) {
    return new SparkRow(new JoinedRow(row, more.row));
  }

  /**
   * Returns a copy of the schema's columns, with the cells at {@code positions} replaced by {@code
   * values}. The values may have the types that {@link #of} accepts.
   */
  public SparkRow with(StructType schema, int[] positions, @Nullable Object[] values) {
    @Nullable Object[] internal = new Object[schema.fields().length];
    Arrays.setAll(
        internal, i -> row.isNullAt(i) ? null : row.get(i, schema.fields()[i].dataType()));
    for (int i = 0; i < positions.length; i++) {
      internal[positions[i]] = CatalystTypeConverters.convertToCatalyst(values[i]);
    }
    return new SparkRow(new GenericInternalRow(internal));
  }

  public SparkRow struct(int position, int fields) {
    return new SparkRow(row.getStruct(position, fields));
  }

  public @Nullable String text(int position) {
    return row.isNullAt(position) ? null : row.getUTF8String(position).toString();
  }

  public long whole(int position) {
    return row.getLong(position);
  }

  /** Turns chosen columns of a row into cells, as {@link SparkCells#cells(Row)} would. */
  public static final class Decoder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int width;
    private final int[] sources;
    private final int[] targets;
    private final DataType[] types;
    private final List<scala.Function1<Object, Object>> converters;

    /** Column {@code sources[i]} of the frame becomes cell {@code targets[i]} of {@code width}. */
    public Decoder(SparkSession spark, StructType frame, int[] sources, int[] targets, int width) {
      this.width = width;
      this.sources = sources;
      this.targets = targets;
      this.types =
          Arrays.stream(sources)
              .mapToObj(at -> frame.fields()[at].dataType())
              .toArray(DataType[]::new);
      // The session's settings decide which Java classes represent dates and times. Tasks cannot
      // see those settings, so the converters are created here.
      this.converters =
          SQLConf.withExistingConf(
              spark.sessionState().conf(),
              () ->
                  Arrays.stream(types)
                      .map(CatalystTypeConverters::createToScalaConverter)
                      .toList());
    }

    /** The chosen cells, and null for the others. */
    public @Nullable Object[] cells(SparkRow from) {
      InternalRow row = from.row;
      @Nullable Object[] cells = new Object[width];
      for (int i = 0; i < sources.length; i++) {
        int at = sources[i];
        if (!row.isNullAt(at)) {
          cells[targets[i]] = cell(row, at, i);
        }
      }
      return cells;
    }

    /**
     * Reads one cell. Common types are read directly, because Spark's generic getter looks up the
     * type again for every cell.
     */
    private Object cell(InternalRow row, int at, int column) {
      DataType type = types[column];
      if (type instanceof DoubleType) {
        return row.getDouble(at);
      } else if (type instanceof StringType) {
        return row.getUTF8String(at).toString();
      } else if (type instanceof LongType) {
        return row.getLong(at);
      } else if (type instanceof IntegerType) {
        return row.getInt(at);
      } else if (type instanceof FloatType) {
        return row.getFloat(at);
      } else if (SparkCells.isVector(type)) {
        return SparkCells.readVector(row.getStruct(at, 4));
      }
      return SparkCells.cell(converters.get(column).apply(row.get(at, type)), type);
    }
  }
}
