package coupledml.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampMicroTZVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ArrowColumnVector;
import org.jspecify.annotations.Nullable;

/**
 * Converts cells between Arrow's stream format and plain Java, without a Spark session. Each cell
 * gets the value that it would have if Spark had read the same Arrow table.
 */
public final class ArrowCells {
  private ArrowCells() {}

  public static List<String> names(byte[] stream) {
    try (BufferAllocator memory = new RootAllocator();
        ArrowStreamReader in = new ArrowStreamReader(new ByteArrayInputStream(stream), memory)) {
      return in.getVectorSchemaRoot().getSchema().getFields().stream().map(Field::getName).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The cells of each row of a stream. */
  public static List<@Nullable Object[]> read(byte[] stream) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    try (BufferAllocator memory = new RootAllocator();
        ArrowStreamReader in = new ArrowStreamReader(new ByteArrayInputStream(stream), memory)) {
      while (in.loadNextBatch()) {
        VectorSchemaRoot batch = in.getVectorSchemaRoot();
        List<FieldVector> columns = batch.getFieldVectors();
        List<IntFunction<Object>> readers = columns.stream().map(ArrowCells::reader).toList();
        for (int row = 0; row < batch.getRowCount(); row++) {
          @Nullable Object[] cells = new Object[columns.size()];
          for (int i = 0; i < cells.length; i++) {
            cells[i] = columns.get(i).isNull(row) ? null : readers.get(i).apply(row);
          }
          rows.add(cells);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static IntFunction<Object> reader(FieldVector column) {
    if (column instanceof VarCharVector texts) {
      return row -> new String(texts.get(row), UTF_8);
    } else if (column instanceof DateDayVector days) {
      return row -> LocalDate.ofEpochDay(days.get(row));
    } else if (column instanceof TimeStampMicroTZVector moments) {
      return row -> Instant.EPOCH.plus(moments.get(row), ChronoUnit.MICROS);
    } else if (column instanceof ListVector || column instanceof StructVector) {
      ArrowColumnVector view = new ArrowColumnVector(column);
      DataType type = view.dataType();
      scala.Function1<Object, Object> toScala = CatalystTypeConverters.createToScalaConverter(type);
      IntFunction<Object> parts = column instanceof ListVector ? view::getArray : view::getStruct;
      return row -> SparkCells.cell(toScala.apply(parts.apply(row)), type);
    }
    return column::getObject;
  }

  /**
   * Writes rows as an Arrow stream. Every field must be a string or a double, and no cell may be
   * null.
   */
  public static byte[] write(List<StructField> fields, List<List<Object>> rows) {
    Schema schema = new Schema(fields.stream().map(ArrowCells::field).toList());
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    try (BufferAllocator memory = new RootAllocator();
        VectorSchemaRoot batch = VectorSchemaRoot.create(schema, memory);
        ArrowStreamWriter out = new ArrowStreamWriter(batch, null, stream)) {
      for (int i = 0; i < fields.size(); i++) {
        FieldVector column = batch.getVector(i);
        for (int row = 0; row < rows.size(); row++) {
          Object cell = rows.get(row).get(i);
          if (column instanceof VarCharVector texts) {
            texts.setSafe(row, ((String) cell).getBytes(UTF_8));
          } else {
            ((Float8Vector) column).setSafe(row, (double) cell);
          }
        }
      }
      batch.setRowCount(rows.size());
      out.writeBatch();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return stream.toByteArray();
  }

  private static Field field(StructField field) {
    return Field.nullable(
        field.name(),
        field.dataType() instanceof StringType
            ? ArrowType.Utf8.INSTANCE
            : new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE));
  }
}
