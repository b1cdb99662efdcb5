package coupledml.job;

import coupledml.cluster.SparkCells;
import coupledml.columns.ScoringTable;
import coupledml.io.table.Table;
import coupledml.model.format.TableModel;
import coupledml.output.PredictionColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;

/**
 * Scores a streaming DataFrame for Python's {@code predict}.
 *
 * <p>A batch is first read once to check its cells, and is then scored as an RDD. A stream allows
 * neither, so this class scores each row on its own in a UDF.
 */
final class StreamScoring {
  private StreamScoring() {}

  /**
   * Returns the stream with the prediction columns appended.
   *
   * @param header a table with the stream's columns, which is used only to find the model's inputs
   * @param added the columns to append
   * @param metadata the warnings for Python, which reads them from the last appended column
   */
  static Dataset<Row> predict(
      Dataset<?> stream,
      Table header,
      TableModel model,
      ScoringTable.Extras extras,
      PredictionColumns added,
      Metadata metadata) {
    Column[] inputs =
        Arrays.stream(header.positions(model.encoding().features().names(), "The model"))
            .mapToObj(at -> SparkCells.column(header.columns().get(at)))
            .toArray(Column[]::new);
    UDF1<Row, Row> score =
        row ->
            RowFactory.create(
                added
                    .values(ScoringTable.scoreAlone(SparkCells.cells(row), model, extras))
                    .toArray());
    List<StructField> fields = added.fields();
    // A UDF returns one column, so the results go into a temporary struct, whose fields then become
    // columns. Its random name cannot clash with one of the user's columns.
    String scores = "coupledml_" + UUID.randomUUID();
    List<Column> columns = new ArrayList<>(List.of(functions.col("*")));
    for (StructField field : fields) {
      Metadata own = columns.size() == fields.size() ? metadata : Metadata.empty();
      columns.add(SparkCells.column(scores).getField(field.name()).as(field.name(), own));
    }
    Column scored =
        functions.udf(score, DataTypes.createStructType(fields)).apply(functions.struct(inputs));
    return stream.withColumn(scores, scored).select(columns.toArray(Column[]::new)).drop(scores);
  }
}
