package coupledml.model.report;

import com.google.gson.annotations.SerializedName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One term of an additive model, in the units of the user's columns. The terms and the intercept in
 * {@link AdditiveSum} add up to the model's outputs. There is one output for a number or for two
 * classes, and otherwise one for each class.
 *
 * @param columns the user's column, or the two columns of a pair
 * @param inputs what the term reads from each of those columns
 * @param values for each output, the value at each knot of a curve or for each name of a table. A
 *     pair's values are in row-major order, with one row for each bin of its first input.
 * @param missing for each output, what the term adds for a missing cell. It is null for a pair, and
 *     where training does not know what replaces a missing entry of a vector or struct.
 * @param histogram of a curve's input, without the missing cells; null for other terms
 * @param omitted how many of a long table's weakest entries are not listed
 * @param spread the term's standard deviation over a sample of the training rows; with several
 *     outputs, the root mean square of theirs
 */
public record Shape(
    List<String> columns,
    Kind kind,
    List<Input> inputs,
    List<List<Double>> values,
    @Nullable List<Double> missing,
    @Nullable Histogram histogram,
    int omitted,
    double spread) {
  public static final Section<List<Shape>> SECTION = Section.list("shapes", Shape.class);

  /** How a term turns its inputs into a value. */
  public enum Kind {
    /** Linear between its knots, and constant beyond the outer ones. */
    @SerializedName("curve")
    CURVE,
    /** A value or a weight for each name. A cell that has none of the names adds 0. */
    @SerializedName("table")
    TABLE,
    /** A value for each pair of bins. */
    @SerializedName("pair")
    PAIR
  }

  /** What the points or the names of an input stand for. */
  public enum Scale {
    @SerializedName("number")
    NUMBER,
    /** Days since 30 December 1899. */
    @SerializedName("date")
    DATE,
    /** Hours since midnight. */
    @SerializedName("hour")
    HOUR,
    /** From 0 for Monday to 6 for Sunday. */
    @SerializedName("weekday")
    WEEKDAY,
    /** Days since the start of a year of average length. */
    @SerializedName("dayOfYear")
    DAY_OF_YEAR,
    @SerializedName("category")
    CATEGORY,
    /** Categories that are hashed, and so have numbers in place of names. */
    @SerializedName("bucket")
    BUCKET,
    @SerializedName("tag")
    TAG,
    /** The terms of a text. Each value is multiplied by the term's weight in the text. */
    @SerializedName("term")
    TERM,
    /** The entries of a vector. Each value is multiplied by its entry. */
    @SerializedName("entry")
    ENTRY
  }

  /**
   * What a term reads from one column.
   *
   * @param name of the column, or of its entry or field
   * @param points a curve's knots, or the edges between a pair's bins. A value at an edge lies in
   *     the bin below.
   * @param names a table's entries, strongest first, or the categories that have a bin in a pair.
   *     All other categories share a further bin, the last.
   * @param fill the point at which a missing cell is read, if that is known
   */
  public record Input(
      String name,
      Scale scale,
      List<Double> points,
      List<String> names,
      @Nullable Double fill,
      List<Outliers> outliers) {}

  /** A value below {@code low} or above {@code high} is read as {@code fill}. */
  public record Outliers(@Nullable Double low, @Nullable Double high, double fill) {}

  /**
   * A histogram of the sampled training rows.
   *
   * @param counts 0 for a bin of fewer than five rows
   * @param logarithmic whether the bins are equally wide on a logarithmic axis
   */
  public record Histogram(List<Double> edges, List<Integer> counts, boolean logarithmic) {}
}
