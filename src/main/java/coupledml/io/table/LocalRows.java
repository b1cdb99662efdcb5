package coupledml.io.table;

import coupledml.cluster.ArrowCells;
import coupledml.math.Cancellation;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The rows of a pandas or Polars frame, which are read without a Spark session. They stay in
 * Arrow's compact form, and each pass turns one batch at a time into cells.
 */
public final class LocalRows implements Table.Source {
  private final List<byte[]> streams;
  private final String name;

  private LocalRows(List<byte[]> streams, String name) {
    this.streams = streams;
    this.name = name;
  }

  /**
   * Opens one or more Arrow streams of the same columns.
   *
   * @param name what messages call the table
   */
  public static Table open(List<byte[]> streams, String name, ReadOptions options) {
    StructType schema =
        DataTypes.createStructType(
            ArrowCells.names(streams.get(0)).stream()
                .map(column -> DataTypes.createStructField(column, DataTypes.StringType, true))
                .toList());
    LocalRows rows = new LocalRows(streams, name);
    Table table = new Table(name, schema, rows, options, '\0', "a DataFrame", new ArrayList<>());
    TableReader.requireDistinctNames(table);
    return table;
  }

  /** The rows of each stream, in order. */
  public Stream<List<TableRow>> batches() {
    return streams.stream().map(this::rowsOf);
  }

  private List<TableRow> rowsOf(byte[] stream) {
    Cancellation.check();
    return ArrowCells.read(stream).stream()
        .map(cells -> new TableRow(cells, null, name, 0, false))
        .toList();
  }

  @Override
  public JavaRDD<TableRow> rows(int[] positions) {
    throw new UnsupportedOperationException("These rows stay on the driver.");
  }

  @Override
  public <S extends Serializable> S summarise(
      int[] positions, Function<Iterator<TableRow>, S> summarise, Function2<S, S, S> merge) {
    return Table.Source.onDriver(
        () -> {
          S all = summarise.call(rowsOf(streams.get(0)).iterator());
          for (byte[] stream : streams.subList(1, streams.size())) {
            all = merge.call(all, summarise.call(rowsOf(stream).iterator()));
          }
          return all;
        });
  }
}
