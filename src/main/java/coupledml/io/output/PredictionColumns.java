package coupledml.io.output;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.io.table.Table;
import coupledml.model.Prediction;
import coupledml.model.encoding.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The columns that {@code predict} adds.
 *
 * @param classes empty for a numeric label
 */
public record PredictionColumns(String prefix, List<String> classes) implements Serializable {

  List<StructField> fields() {
    List<StructField> fields = new ArrayList<>();
    fields.add(
        DataTypes.createStructField(
            prefix + "prediction",
            classes.isEmpty() ? DataTypes.DoubleType : DataTypes.StringType,
            true));
    for (String name : reported()) {
      fields.add(
          DataTypes.createStructField(
              prefix + (classes.size() == 2 ? "probability" : "probability_" + name),
              DataTypes.DoubleType,
              true));
    }
    return fields;
  }

  List<Object> values(Prediction prediction) {
    List<Object> values = new ArrayList<>();
    values.add(prediction.label() == null ? prediction.value() : prediction.label());
    reported().forEach(name -> values.add(requireNonNull(prediction.probabilities().get(name))));
    return values;
  }

  /** Refuses a table that already has one of these columns, as one of the two would be lost. */
  public void requireNewIn(Table table) {
    for (StructField field : fields()) {
      if (table.columns().stream().anyMatch(field.name()::equalsIgnoreCase)) {
        throw new BadInputException(
            table.location()
                + " already has a column "
                + Cells.quote(field.name())
                + ". Give the new columns other names with --prefix, such as --prefix new_.");
      }
    }
  }

  private List<String> reported() {
    return classes.size() == 2 ? classes.subList(1, 2) : classes;
  }
}
