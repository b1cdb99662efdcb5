package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.SparkCells;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The names of the columns that a stage reads, by role. An empty {@code weight} or {@code group}
 * means that there is no such column.
 *
 * @param text the columns that the user named as free text
 * @param segment the column whose segments the report shows; empty for none
 */
public record Roles(
    String features,
    List<String> privileged,
    String label,
    String weight,
    String group,
    List<String> text,
    String segment) {

  /**
   * The name that {@link #select} gives the group column. It needs its own name because the same
   * column may also have another role.
   */
  public static final String GROUP = "coupledml.group";

  /** Creates roles with no text columns and no segment column. */
  public Roles(
      String features, List<String> privileged, String label, String weight, String group) {
    this(features, privileged, label, weight, group, List.of(), "");
  }

  public static StructField field(StructType schema, String name, String param) {
    return schema
        .fields()[
        ColumnNames.require(List.of(schema.fieldNames()), name, Finding.text(param), "the data")];
  }

  /** The field of X, which must be a vector. */
  public static StructField featuresField(StructType schema, String name) {
    StructField field = field(schema, name, "featuresCol");
    require(
        SparkCells.isVector(field.dataType()),
        field,
        "featuresCol",
        "a vector; build it with VectorAssembler");
    return field;
  }

  /**
   * Checks names and types, and that no column has two roles. With {@code expand}, W may hold lists
   * of texts and structs.
   */
  public void check(StructType schema, boolean expand) {
    StructField x = featuresField(schema, features);
    StructField y = field(schema, label, "labelCol");
    require(isNumber(y.dataType()) || y.dataType() instanceof StringType, y, "labelCol", "numeric");
    if (!weight.isEmpty()) {
      StructField field = field(schema, weight, "weightCol");
      require(field.dataType() instanceof NumericType, field, "weightCol", "numeric");
    }
    if (!group.isEmpty()) {
      field(schema, group, "groupCol");
    }
    if (!segment.isEmpty()) {
      field(schema, segment, "segmentCol");
    }
    Set<String> inX =
        new HashSet<>(SparkCells.slotNames(x, Math.max(0, SparkCells.declaredSize(x))));
    inX.add(x.name());
    inX.addAll(EncodedColumns.of(x).names());
    if (inX.contains(y.name())) {
      throw new BadInputException(
          "The label "
              + Cells.quote(label)
              + " is among the features. Take it out of featuresCol.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : privileged) {
      StructField w = field(schema, name, "privilegedCols");
      require(
          !SparkCells.isNested(w.dataType()) || (expand && SparkCells.isTagsOrStruct(w.dataType())),
          w,
          "privilegedCols",
          "numeric, text, a date or a vector");
      if (w.name().equals(y.name())) {
        throw new BadInputException(
            "The label "
                + Cells.quote(name)
                + " is among the privileged columns. Take it out of privilegedCols.");
      }
      if (inX.contains(w.name())) {
        throw new BadInputException(
            "Column "
                + Cells.quote(name)
                + " is both a feature and privileged. Keep it in one of featuresCol and"
                + " privilegedCols.");
      }
      if (!seen.add(w.name())) {
        throw new BadInputException(
            "privilegedCols names " + Cells.quote(name) + " twice. Name it once.");
      }
    }
    for (String name : text) {
      String own = field(schema, name, "textCols").name();
      if (!seen.contains(own)
          && EncodedColumns.of(x).blocks().stream()
              .noneMatch(block -> block.kind() == Block.Kind.TERMS && block.column().equals(own))) {
        throw new BadInputException(
            "textCols names "
                + Cells.quote(name)
                + ", but privilegedCols does not. Name it in both, or for X in the textCols of"
                + " ColumnEncoder.");
      }
    }
  }

  /** Returns these roles with each column name spelled exactly as in the schema. */
  public Roles spelledAs(StructType schema) {
    UnaryOperator<String> own =
        name -> name.isEmpty() ? name : field(schema, name, "A param").name();
    return new Roles(
        own.apply(features),
        privileged.stream().map(own).toList(),
        own.apply(label),
        own.apply(weight),
        own.apply(group),
        text.stream().map(own).toList(),
        own.apply(segment));
  }

  /**
   * Selects each column that has a role, once. The names must be spelled exactly as in the schema.
   */
  public Dataset<Row> select(Dataset<?> data) {
    List<Column> columns = new ArrayList<>(List.of(label(data.schema().apply(label))));
    Stream.concat(Stream.of(features, weight, segment), privileged.stream())
        .filter(name -> !name.isEmpty() && !name.equals(label))
        .distinct()
        .forEach(name -> columns.add(SparkCells.column(name)));
    if (!group.isEmpty()) {
      DataType type = data.schema().apply(group).dataType();
      // An array, struct or vector identifies its group by its string form.
      boolean parts =
          type instanceof ArrayType || SparkCells.isNested(type) || SparkCells.isVector(type);
      Column column = SparkCells.column(group);
      columns.add((parts ? column.cast(DataTypes.StringType) : column).as(GROUP));
    }
    return data.select(columns.toArray(Column[]::new));
  }

  /**
   * Returns the label column, with null for every index that the metadata shows to mean "no label".
   * StringIndexer gives an index to the empty string, and with {@code handleInvalid="keep"} also to
   * null.
   */
  public static Column label(StructField field) {
    Metadata ml =
        field.metadata().contains("ml_attr")
            ? field.metadata().getMetadata("ml_attr")
            : Metadata.empty();
    String[] names = ml.contains("vals") ? ml.getStringArray("vals") : new String[0];
    Object[] none =
        IntStream.range(0, names.length)
            .filter(
                i -> names[i].equals("__unknown") || MissingValues.USUAL.present(names[i]) == null)
            .boxed()
            .toArray();
    Column column = plain(field);
    return none.length == 0 || !isNumber(field.dataType())
        ? column
        : functions.when(functions.not(column.isin(none)), column).as(field.name());
  }

  /** A label's cell as a number, or NaN if it is missing. */
  public static double labelNumber(String column, @Nullable Object raw) {
    Object cell = MissingValues.USUAL.present(raw);
    return cell == null
        ? Double.NaN
        : new LabelEncoding(column, Spelling.PLAIN, List.of()).encode(cell);
  }

  /** The error for a row whose X is null. */
  public static BadInputException nullFeatures(String column) {
    return new BadInputException(
        "Column "
            + Cells.quote(column)
            + " holds a null vector. Give every row its features, with NaN for unknown values.");
  }

  private static Column plain(StructField field) {
    Column column = SparkCells.column(field.name());
    return isNumber(field.dataType()) ? column.cast(DataTypes.DoubleType).as(field.name()) : column;
  }

  public static boolean isNumber(DataType type) {
    return type instanceof NumericType || type instanceof BooleanType;
  }

  private static void require(boolean holds, StructField field, String param, String expected) {
    if (!holds) {
      throw new BadInputException(
          "Column "
              + Cells.quote(field.name())
              + " in "
              + param
              + " is of type "
              + field.dataType().simpleString()
              + ", but must be "
              + expected
              + ".");
    }
  }
}
