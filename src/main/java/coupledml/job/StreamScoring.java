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

/** Adds the columns of {@code predict} to a stream, whose rows cannot be checked in advance. */
final class StreamScoring {
  private StreamScoring() {}

  /**
   * The stream with the added columns, the last of which gets the metadata.
   *
   * @param header a table with the stream's columns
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
