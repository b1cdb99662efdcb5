package coupledml.cluster;

import coupledml.math.RowVector;
import coupledml.model.encoding.Interval;
import coupledml.model.encoding.Nested;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.CalendarInterval;
import org.jspecify.annotations.Nullable;

/**
 * Moves cells and vectors between Spark and plain Java. Spark's internal rows are several times
 * faster to scan than {@code Row}, and only this package touches them.
 */
public final class SparkCells {
  private static final DataType VECTOR = SQLDataTypes.VectorType();

  private static final int MOST_NAMED_FEATURES = 20_000;

  private SparkCells() {}

  /** Returns the column with exactly this name, even if the name contains dots. */
  public static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  public static boolean isVector(DataType type) {
    return VECTOR.equals(type);
  }

  /**
   * Returns whether this is a struct, a map or a non-numeric array. Numeric arrays are read as
   * vectors.
   */
  public static boolean isNested(DataType type) {
    return type instanceof StructType
        || type instanceof MapType
        || (type instanceof ArrayType array && !(array.elementType() instanceof NumericType));
  }

  /**
   * Returns whether this is a struct or an array of strings, the nested types that {@code expand}
   * can encode.
   */
  public static boolean isTagsOrStruct(DataType type) {
    return type instanceof StructType
        || (type instanceof ArrayType array && array.elementType() instanceof StringType);
  }

  /** MLlib stores a vector as (0 for sparse or 1 for dense, size, indices, values). */
  static RowVector readVector(InternalRow struct) {
    double[] values = struct.getArray(3).toDoubleArray();
    return struct.getByte(0) == 1
        ? RowVector.dense(values)
        : new RowVector(struct.getInt(1), struct.getArray(2).toIntArray(), values);
  }

  /**
   * Returns the cells of a row that has a schema. Vectors and numeric arrays become {@link
   * RowVector}s.
   */
  public static @Nullable Object[] cells(Row row) {
    @Nullable Object[] cells = new Object[row.length()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = part(row.get(i), row.schema().fields()[i].dataType());
    }
    return cells;
  }

  private static @Nullable Object part(@Nullable Object value, DataType type) {
    return value == null ? null : cell(value, type);
  }

  static Object cell(Object value, DataType type) {
    if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
      DoubleStream.Builder numbers = DoubleStream.builder();
      scala.collection.Iterator<?> elements = ((scala.collection.Iterable<?>) value).iterator();
      while (elements.hasNext()) {
        numbers.add(elements.next() instanceof Number number ? number.doubleValue() : Double.NaN);
      }
      return RowVector.dense(numbers.build().toArray());
    }
    if (type instanceof ArrayType array) {
      List<@Nullable Object> items = new ArrayList<>();
      scala.collection.Iterator<?> elements = ((scala.collection.Iterable<?>) value).iterator();
      while (elements.hasNext()) {
        items.add(part(elements.next(), array.elementType()));
      }
      return new Nested(items, value.toString(), isTagsOrStruct(type));
    }
    if (type instanceof MapType map) {
      Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
      scala.collection.Iterator<?> pairs = ((scala.collection.Iterable<?>) value).iterator();
      while (pairs.hasNext()) {
        scala.Tuple2<?, ?> pair = (scala.Tuple2<?, ?>) pairs.next();
        entries.put(part(pair._1(), map.keyType()), part(pair._2(), map.valueType()));
      }
      return new Nested(entries, value.toString(), false);
    }
    if (type instanceof StructType struct) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < struct.fields().length; i++) {
        StructField field = struct.fields()[i];
        fields.put(field.name(), part(((Row) value).get(i), field.dataType()));
      }
      return new Nested(fields, value.toString(), true);
    }
    if (value instanceof CalendarInterval span) {
      return new Interval(span.months, span.days, span.extractAsDuration(), span.toString());
    }
    // Check the type first, because a failing instanceof test against an interface is slow.
    return type instanceof UserDefinedType && value instanceof Vector vector
        ? fromSpark(vector)
        : value;
  }

  public static RowVector fromSpark(Vector vector) {
    return vector instanceof SparseVector sparse
        ? new RowVector(sparse.size(), sparse.indices(), sparse.values())
        : RowVector.dense(vector.toArray());
  }

  public static Vector toSpark(RowVector row) {
    int[] indices = row.indices();
    return indices == null
        ? new DenseVector(row.values())
        : new SparseVector(row.size(), indices, row.values());
  }

  /**
   * Creates the field of a vector column with feature names in its metadata. For a very wide
   * vector, only the size is stored.
   */
  public static StructField vectorField(String name, List<String> slotNames) {
    if (slotNames.size() > MOST_NAMED_FEATURES) {
      return new StructField(
          name, VECTOR, true, new AttributeGroup(name, slotNames.size()).toMetadata());
    }
    Attribute[] attributes =
        slotNames.stream()
            .map(feature -> NumericAttribute.defaultAttr().withName(feature))
            .toArray(Attribute[]::new);
    Metadata metadata =
        attributes.length == 0
            ? Metadata.empty()
            : new AttributeGroup(name, attributes).toMetadata();
    return new StructField(name, VECTOR, true, metadata);
  }

  /** The size of a vector column by its metadata, or -1. */
  public static int declaredSize(StructField field) {
    return AttributeGroup.fromStructField(field).size();
  }

  /** The name of each feature of a vector column: its metadata's, or else {@code column[i]}. */
  public static List<String> slotNames(StructField field, int size) {
    AttributeGroup group = AttributeGroup.fromStructField(field);
    Attribute[] attributes =
        group.attributes().isDefined() ? group.attributes().get() : new Attribute[0];
    return IntStream.range(0, size)
        .mapToObj(
            i ->
                i < attributes.length && attributes[i].name().isDefined()
                    ? attributes[i].name().get()
                    : field.name() + "[" + i + "]")
        .toList();
  }
}
