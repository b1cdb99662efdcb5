package coupledml.output;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.columns.ScoringTable;
import coupledml.io.table.Table;
import coupledml.model.Explanation;
import coupledml.model.Prediction;
import coupledml.model.encoding.Cells;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The columns that {@code predict} adds.
 *
 * @param classes empty for a numeric label
 * @param bounded whether there are intervals
 * @param explained the columns of X, or none without explanations
 */
public record PredictionColumns(
    String prefix, Task task, List<String> classes, boolean bounded, List<String> explained)
    implements Serializable {

  public List<StructField> fields() {
    List<StructField> fields = new ArrayList<>();
    fields.add(
        DataTypes.createStructField(
            prefix + "prediction",
            task.hasClasses() ? DataTypes.StringType : DataTypes.DoubleType,
            true));
    Stream.of(
            reported().stream()
                .map(name -> task.isBinary() ? "probability" : "probability_" + name),
            Stream.of("lower", "upper").filter(name -> bounded),
            Stream.of("baseline").filter(name -> !explained.isEmpty()),
            explained.stream().map(name -> "contribution_" + name))
        .flatMap(names -> names)
        .forEach(
            name ->
                fields.add(DataTypes.createStructField(prefix + name, DataTypes.DoubleType, true)));
    return fields;
  }

  public List<Object> values(ScoringTable.Scored row) {
    Prediction prediction = row.prediction();
    List<Object> values = new ArrayList<>();
    values.add(prediction.label() == null ? prediction.value() : prediction.label());
    reported().forEach(name -> values.add(requireNonNull(prediction.probabilities().get(name))));
    if (row.interval() != null) {
      values.add(row.interval().lower());
      values.add(row.interval().upper());
    }
    Explanation explanation = row.explanation();
    if (explanation != null) {
      values.add(explanation.baseline());
      explained.forEach(name -> values.add(explanation.contributions().getOrDefault(name, 0.0)));
    }
    return values;
  }

  /**
   * Throws if the table already has a column with one of these names, since one of the two columns
   * would be lost.
   */
  public void requireNewIn(Table table) {
    for (StructField field : fields()) {
      if (table.columns().stream().anyMatch(field.name()::equalsIgnoreCase)) {
        throw BadInputException.of(
            "%s already has a column %s. Give the new columns other names with %s, such as %s.",
            table.location(), Cells.quote(field.name()), Option.PREFIX, Option.PREFIX.with("new_"));
      }
    }
  }

  private List<String> reported() {
    return task.scoredClasses().mapToObj(classes::get).toList();
  }
}
