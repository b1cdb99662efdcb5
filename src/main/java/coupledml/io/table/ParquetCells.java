package coupledml.io.table;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/**
 * Uses the Parquet library directly to read the columns that Spark rejects or misreads. It stays in
 * step with Spark's scan by file and row number, and holds one row group of those columns in
 * memory.
 */
final class ParquetCells implements Closeable {
  /**
   * How to read one column of one file.
   *
   * @param special true if Spark would reject or misread the column
   */
  record Decoder(DataType type, boolean special, Function<Group, @Nullable Object> read) {}

  private final List<String> names;
  private final Configuration hadoop;
  private final Map<String, Decoder> decoders = new HashMap<>();
  private String path = "";
  private @Nullable ParquetFileReader file;
  private @Nullable RecordReader<Group> records;
  private MessageType wanted = new MessageType("none");
  private int nextGroup;
  private long groupEnd;
  private long position;

  ParquetCells(List<String> names, Configuration hadoop) {
    this.names = names;
    this.hadoop = hadoop;
  }

  /**
   * Opens a file. The options are passed explicitly, because otherwise the library parses Hadoop's
   * XML configuration again for each file.
   */
  static ParquetFileReader open(Path path, Configuration hadoop) throws IOException {
    return ParquetFileReader.open(
        HadoopInputFile.fromPath(path, hadoop), HadoopReadOptions.builder(hadoop, path).build());
  }

  /** The decoder of a column, or null for a type that only Spark reads. */
  static @Nullable Decoder decoder(Type field, PandasMetadata pandas) {
    if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
      return null;
    }
    String name = field.getName();
    LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
    // Compare logical types by name, because the Parquet library of Spark 3.5 has no classes for
    // the newer ones.
    String called = String.valueOf(meaning);
    PrimitiveTypeName stored = field.asPrimitiveType().getPrimitiveTypeName();
    double ticks = pandas.ticksPerSecond(name);
    if (called.equals("UNKNOWN")
        || (stored == PrimitiveTypeName.INT32 && meaning == null && pandas.is(name, "empty "))) {
      return new Decoder(DataTypes.NullType, true, row -> null);
    } else if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      boolean nanos = time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS;
      Function<Group, Instant> instant =
          row -> Instant.EPOCH.plus(row.getLong(name, 0), unit(time.getUnit()));
      return time.isAdjustedToUTC()
          ? new Decoder(DataTypes.TimestampType, nanos, instant::apply)
          : new Decoder(
              DataTypes.TimestampNTZType,
              nanos,
              row -> LocalDateTime.ofInstant(instant.apply(row), ZoneOffset.UTC));
    } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return new Decoder(
          DataTypes.StringType,
          true,
          row ->
              LocalTime.MIDNIGHT
                  .plus(whole(row, field), unit(time.getUnit()))
                  .format(DateTimeFormatter.ISO_LOCAL_TIME));
    } else if (ticks > 0 && stored == PrimitiveTypeName.INT64) {
      return new Decoder(DataTypes.DoubleType, true, row -> row.getLong(name, 0) / ticks);
    } else if (stored == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        && (called.equals("FLOAT16") || pandas.is(name, "float16"))) {
      return new Decoder(
          DataTypes.DoubleType,
          true,
          row -> half(bytes(row, name).order(ByteOrder.LITTLE_ENDIAN).getShort()));
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal
        && decimal.getPrecision() > DecimalType.MAX_PRECISION()) {
      return new Decoder(
          DataTypes.StringType,
          true,
          row ->
              new BigDecimal(new BigInteger(bytes(row, name).array()), decimal.getScale())
                  .toPlainString());
    }
    return switch (called.replaceAll("INTEGER\\((?!64,false).*", "null")) {
      case "UUID" ->
          new Decoder(
              DataTypes.StringType,
              true,
              row -> new UUID(bytes(row, name).getLong(0), bytes(row, name).getLong(8)).toString());
      case "STRING" -> new Decoder(DataTypes.StringType, false, row -> row.getString(name, 0));
      case "DATE" ->
          new Decoder(DataTypes.DateType, false, row -> LocalDate.ofEpochDay(whole(row, field)));
      case "null" ->
          switch (stored) {
            case INT32, INT64 -> new Decoder(DataTypes.LongType, false, row -> whole(row, field));
            case FLOAT ->
                new Decoder(DataTypes.DoubleType, false, row -> (double) row.getFloat(name, 0));
            case DOUBLE -> new Decoder(DataTypes.DoubleType, false, row -> row.getDouble(name, 0));
            case BOOLEAN ->
                new Decoder(DataTypes.BooleanType, false, row -> row.getBoolean(name, 0));
            default -> null;
          };
      default -> null;
    };
  }

  private static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
    return ChronoUnit.valueOf(unit.name());
  }

  private static ByteBuffer bytes(Group row, String name) {
    return ByteBuffer.wrap(row.getBinary(name, 0).getBytes());
  }

  private static long whole(Group row, Type field) {
    if (field.asPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT64) {
      return row.getLong(field.getName(), 0);
    }
    int value = row.getInteger(field.getName(), 0);
    return field.getLogicalTypeAnnotation() instanceof IntLogicalTypeAnnotation size
            && !size.isSigned()
        ? Integer.toUnsignedLong(value)
        : value;
  }

  /**
   * Decodes an IEEE 754 half-precision number, which has a sign bit, five exponent bits and ten
   * fraction bits.
   */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
    return bits < 0 ? -size : size;
  }

  /** The cells of one row of the file at a URI, in the order of the names. */
  @Nullable Object[] read(String uri, long index) throws IOException {
    if (!uri.equals(path) || index < position) {
      start(uri);
    }
    @Nullable Object[] cells = new Object[names.size()];
    if (decoders.isEmpty()) {
      return cells;
    }
    Group row = rowAt(index);
    for (int i = 0; i < cells.length; i++) {
      Decoder decoder = decoders.get(names.get(i));
      if (decoder != null && row.getFieldRepetitionCount(names.get(i)) > 0) {
        cells[i] = decoder.read().apply(row);
      }
    }
    return cells;
  }

  private void start(String uri) throws IOException {
    close();
    file = open(new Path(URI.create(uri)), hadoop);
    path = uri;
    nextGroup = 0;
    groupEnd = 0;
    position = 0;
    decoders.clear();
    PandasMetadata pandas = PandasMetadata.of(file.getFileMetaData().getKeyValueMetaData());
    List<Type> fields =
        file.getFileMetaData().getSchema().getFields().stream()
            .filter(field -> names.contains(field.getName()))
            .toList();
    fields.forEach(field -> decoders.put(field.getName(), requireNonNull(decoder(field, pandas))));
    wanted = new MessageType("wanted", fields);
    file.setRequestedSchema(wanted);
  }

  private Group rowAt(long index) throws IOException {
    ParquetFileReader reader = requireNonNull(file);
    while (index >= groupEnd) {
      position = groupEnd;
      groupEnd += reader.getRowGroups().get(nextGroup++).getRowCount();
      if (index >= groupEnd) {
        reader.skipNextRowGroup();
      } else {
        records =
            new ColumnIOFactory()
                .getColumnIO(wanted)
                .getRecordReader(reader.readNextRowGroup(), new GroupRecordConverter(wanted));
      }
    }
    Group row;
    do {
      row = requireNonNull(records).read();
    } while (position++ < index);
    return row;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
