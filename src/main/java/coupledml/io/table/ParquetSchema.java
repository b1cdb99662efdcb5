package coupledml.io.table;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import coupledml.io.table.ParquetCells.Decoder;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Decides from the files' footers which columns Spark reads, which {@link ParquetCells} reads, and
 * which cannot be read. One job groups the files by schema, and the driver then opens one file of
 * each group.
 */
final class ParquetSchema {
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  /**
   * One column of one file. {@code bySpark} is null if Spark cannot read it, and {@code decoder} is
   * null if {@link ParquetCells} cannot.
   */
  private record Stored(@Nullable StructField bySpark, @Nullable Decoder decoder) {}

  final List<String> order = new ArrayList<>();
  final List<StructField> bySpark = new ArrayList<>();
  final List<StructField> byLibrary = new ArrayList<>();
  final List<Finding> warnings = new ArrayList<>();
  final PandasMetadata pandas = PandasMetadata.of(Map.of());
  private boolean ordinary = true;

  ParquetSchema(SparkSession spark, List<InputFile> files, SerializableConfiguration hadoop)
      throws IOException {
    Map<String, List<Stored>> columns = new LinkedHashMap<>();
    for (String path : onePathPerSchema(spark, files, hadoop)) {
      FileMetaData footer = footer(path, hadoop);
      PandasMetadata notes = PandasMetadata.of(footer.getKeyValueMetaData());
      pandas.index().addAll(notes.index());
      pandas.types().putAll(notes.types());
      Map<String, StructField> declared = declared(footer);
      for (Type field : footer.getSchema().getFields()) {
        Decoder decoder = ParquetCells.decoder(field, notes);
        StructField converted = decoder != null && decoder.special() ? null : convert(spark, field);
        columns
            .computeIfAbsent(field.getName(), name -> new ArrayList<>())
            .add(
                new Stored(
                    converted == null ? null : declared.getOrDefault(field.getName(), converted),
                    decoder));
      }
    }
    columns.forEach(this::assign);
  }

  /** Whether Spark can be left to merge the schemas and read every column. */
  boolean isOrdinary() {
    return ordinary;
  }

  private static List<String> onePathPerSchema(
      SparkSession spark, List<InputFile> files, SerializableConfiguration hadoop) {
    List<String> paths = files.stream().map(InputFile::path).toList();
    if (paths.size() == 1) {
      return paths;
    }
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(new ArrayList<>(paths))
        .mapToPair(path -> new Tuple2<>(signature(footer(path, hadoop)), path))
        .reduceByKey((a, b) -> a.compareTo(b) < 0 ? a : b, 1)
        .values()
        .collect()
        .stream()
        .sorted()
        .toList();
  }

  private static String signature(FileMetaData footer) {
    return footer.getSchema().toString() + ArrowDurations.in(footer.getKeyValueMetaData());
  }

  private static FileMetaData footer(String path, SerializableConfiguration hadoop)
      throws IOException {
    try (ParquetFileReader reader = ParquetCells.open(new Path(path), hadoop.value())) {
      return reader.getFileMetaData();
    }
  }

  /**
   * Returns the schema that Spark recorded in the footer, if Spark wrote the file. It is the only
   * way to recognise an MLlib vector.
   */
  private static Map<String, StructField> declared(FileMetaData footer) {
    String json = footer.getKeyValueMetaData().get(SPARK_SCHEMA);
    try {
      return json != null && DataType.fromJson(json) instanceof StructType schema
          ? Arrays.stream(schema.fields())
              .collect(Collectors.toMap(StructField::name, field -> field))
          : Map.of();
    } catch (Exception fromAnotherVersion) {
      return Map.of();
    }
  }

  private static @Nullable StructField convert(SparkSession spark, Type field) {
    try {
      return new ParquetToSparkSchemaConverter(spark.sessionState().conf())
          .convert(new MessageType("one", field))
          .fields()[0];
    } catch (Exception unsupported) { // Scala throws checked exceptions without declaring them.
      return null;
    }
  }

  private void assign(String name, List<Stored> parts) {
    Set<String> sparkTypes = new HashSet<>();
    Set<DataType> ownTypes = new HashSet<>();
    for (Stored part : parts) {
      sparkTypes.add(part.bySpark() == null ? "" : part.bySpark().dataType().catalogString());
      ownTypes.add(part.decoder() == null ? DataTypes.BinaryType : part.decoder().type());
    }
    // A file whose column is entirely missing has no type for it, and pandas stores integers as
    // doubles when some are missing. Neither is a conflict of types.
    ownTypes.remove(DataTypes.NullType);
    if (ownTypes.contains(DataTypes.DoubleType)) {
      ownTypes.remove(DataTypes.LongType);
    }
    if (sparkTypes.size() == 1 && !sparkTypes.contains("")) {
      bySpark.add(requireNonNull(parts.get(0).bySpark()));
    } else if (ownTypes.size() <= 1 && !ownTypes.contains(DataTypes.BinaryType)) {
      DataType type = ownTypes.stream().findAny().orElse(DataTypes.StringType);
      byLibrary.add(DataTypes.createStructField(name, type, true));
      ordinary = false;
    } else {
      // Spark merges structs whose fields differ.
      ordinary &= sparkTypes.stream().allMatch(type -> type.contains("struct<"));
      warnings.add(
          Finding.text(
              "Column "
                  + Cells.quote(name)
                  + (sparkTypes.size() > 1
                      ? " has different types in different parts"
                      : " has a type that Spark cannot read")
                  + ", and was left out. To keep it, save it as numbers or text."));
      return;
    }
    order.add(name);
  }
}
