package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.cluster.SparkRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A caller's DataFrame as a table. Each pass reads only the columns that it needs. */
public final class FrameTable implements Table.Source {
  private final SparkSession reader;
  private final Dataset<Row> frame;
  private final String name;

  private FrameTable(SparkSession reader, Dataset<?> data, String name) {
    this.reader = reader;
    // Rename the columns by position, because a case-insensitive session cannot select names that
    // differ only in case.
    this.frame =
        data.toDF(
            IntStream.range(0, data.columns().length)
                .mapToObj(i -> "c" + i)
                .toArray(String[]::new));
    this.name = name;
  }

  /**
   * Opens a frame.
   *
   * @param reader the session whose settings decide the Java classes of dates and times
   * @param name what messages call the frame
   */
  public static Table open(SparkSession reader, Dataset<?> data, String name, ReadOptions options) {
    if (data.isStreaming()) {
      throw new BadInputException(
          "Cannot use "
              + name
              + ", which is a stream. Give a batch DataFrame; a stream can only be used for"
              + " predictions.");
    }
    Table table =
        new Table(
            name,
            data.schema(),
            new FrameTable(reader, data, name),
            options,
            '\0',
            "a DataFrame",
            new ArrayList<>());
    TableReader.requireDistinctNames(table);
    return table;
  }

  /** The time zone of the session that made the frame. */
  String zone() {
    return frame.sparkSession().conf().get("spark.sql.session.timeZone");
  }

  @Override
  public JavaRDD<TableRow> rows(int[] positions) {
    int[] wanted = Arrays.stream(positions).distinct().toArray();
    Dataset<Row> narrow =
        frame.select(
            Arrays.stream(wanted).mapToObj(at -> functions.col("c" + at)).toArray(Column[]::new));
    return read(narrow, IntStream.range(0, wanted.length).toArray(), wanted, false);
  }

  @Override
  public JavaRDD<TableRow> rowsToCopy(int[] positions) {
    return read(frame, positions, positions, true);
  }

  private JavaRDD<TableRow> read(
      Dataset<Row> scanned, int[] sources, int[] targets, boolean copied) {
    SparkRow.Decoder decoder =
        new SparkRow.Decoder(reader, scanned.schema(), sources, targets, frame.columns().length);
    String place = name;
    return SparkRow.scan(scanned)
        .map(row -> new TableRow(decoder.cells(row), copied ? row : null, place, 0, false));
  }
}
