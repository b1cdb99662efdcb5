package coupledml.io.table;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A few rows that the driver holds, and that are read without a Spark job. */
public record LocalRows(List<TableRow> all) implements Table.Source {

  /**
   * One column as Python sends it: the name of its Arrow type, and its cells with null for a gap.
   */
  private record Column(String name, String type, List<JsonElement> cells) {}

  /** Opens a JSON list of at least one {@link Column}. The name is what messages call the table. */
  public static Table open(String json, String name, ReadOptions options) {
    Column[] columns = new Gson().fromJson(json, Column[].class);
    List<TableRow> rows =
        IntStream.range(0, columns[0].cells().size())
            .mapToObj(
                i ->
                    new TableRow(
                        Arrays.stream(columns)
                            .map(column -> cell(column.cells().get(i), column.type()))
                            .toArray(),
                        null,
                        name,
                        0,
                        false))
            .toList();
    StructType schema =
        DataTypes.createStructType(
            Arrays.stream(columns)
                .map(
                    column ->
                        DataTypes.createStructField(column.name(), DataTypes.StringType, true))
                .toList());
    Table table =
        new Table(
            name, schema, new LocalRows(rows), options, '\0', "a DataFrame", new ArrayList<>());
    TableReader.requireDistinctNames(table);
    return table;
  }

  /** The class that Spark would give the same cell. */
  private static @Nullable Object cell(@Nullable JsonElement value, String type) {
    if (value == null || value.isJsonNull()) {
      return null;
    } else if (value.isJsonArray()) {
      return RowVector.dense(
          value.getAsJsonArray().asList().stream()
              .mapToDouble(entry -> entry.isJsonNull() ? Double.NaN : entry.getAsDouble())
              .toArray());
    } else if (type.startsWith("int")) {
      return value.getAsLong();
    }
    return switch (type) {
      case "double" -> value.getAsDouble();
      case "float" -> value.getAsFloat();
      case "bool" -> value.getAsBoolean();
      case "date32[day]" -> LocalDate.ofEpochDay(value.getAsLong());
      case "timestamp[us]" ->
          LocalDateTime.of(1970, 1, 1, 0, 0).plus(value.getAsLong(), ChronoUnit.MICROS);
      default -> value.getAsString();
    };
  }

  @Override
  public JavaRDD<TableRow> rows(int[] positions) {
    throw new UnsupportedOperationException("These rows stay on the driver.");
  }

  @Override
  public <S extends Serializable> S summarise(
      int[] positions, Function<Iterator<TableRow>, S> summarise, Function2<S, S, S> merge) {
    try {
      return summarise.call(all.iterator());
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
