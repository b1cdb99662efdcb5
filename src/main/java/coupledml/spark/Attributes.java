package coupledml.spark;

import com.google.gson.Gson;
import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.report.HtmlReport;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/**
 * Internal: lets a Spark Connect client read a model's attributes. Connect can call only MLlib's
 * own methods. So the client transforms a frame whose only column is named after the attribute, and
 * gets the value back as a row.
 */
public final class Attributes {
  private static final String PREFIX = "coupledml.attribute.";
  private static final Set<String> NUMERIC =
      Set.of(
          "coefficients",
          "intercept",
          "coefficientMatrix",
          "interceptVector",
          "featureImportances");

  private Attributes() {}

  /**
   * Returns the attribute's value as a frame if {@code data} is such a request, and otherwise
   * empty.
   */
  public static Optional<Dataset<Row>> answer(Dataset<?> data, UnaryOperator<String> attributes) {
    String[] columns = data.columns();
    return columns.length == 1 && columns[0].startsWith(PREFIX)
        ? Optional.of(
            data.sparkSession()
                .createDataset(
                    List.of(attributes.apply(columns[0].substring(PREFIX.length()))),
                    Encoders.STRING())
                .toDF())
        : Optional.empty();
  }

  /**
   * Returns an attribute as text: the summary, its HTML page, or the JSON of a number, vector or
   * matrix.
   */
  public static String of(CoupledModel<?> model, String name) {
    if (name.equals("summary")) {
      return model.summary().toJson();
    } else if (name.equals("page")) {
      return HtmlReport.of(model.summary());
    } else if (!NUMERIC.contains(name)) {
      throw new BadInputException("A model has no attribute " + Cells.quote(name) + ".");
    }
    try {
      Object value = model.getClass().getMethod(name).invoke(model);
      return new Gson()
          .toJson(
              value instanceof Vector vector
                  ? vector.toArray()
                  : value instanceof Matrix matrix ? rows(matrix) : value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(ExceptionUtils.getRootCause(e).getMessage(), e);
    }
  }

  private static double[][] rows(Matrix matrix) {
    return IntStream.range(0, matrix.numRows())
        .mapToObj(
            i ->
                IntStream.range(0, matrix.numCols()).mapToDouble(j -> matrix.apply(i, j)).toArray())
        .toArray(double[][]::new);
  }
}
