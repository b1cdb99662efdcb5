package coupledml.report;

import coupledml.model.encoding.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;

/**
 * A table of signed values, with each cell shaded in proportion to its magnitude. The values are
 * scaled and rounded to five characters, so that eight columns fit on a phone's screen.
 *
 * @param largest the magnitude that gets the darkest shade
 */
record HeatMap(double largest) {
  private static final double STRONGEST_PERCENT = 60;

  /** With more columns than this, or with a longer heading, the headings are written vertically. */
  private static final int MOST_LEVEL_HEADINGS = 4;

  private static final int LONGEST_LEVEL_HEADING = 8;

  static HeatMap covering(List<List<Double>> values) {
    return new HeatMap(
        values.stream().flatMap(List::stream).mapToDouble(Math::abs).max().orElse(0));
  }

  private int magnitude() {
    return largest > 0 ? (int) Math.floor(Math.log10(largest)) : 0;
  }

  /** Returns the power of ten by which the displayed values are divided. */
  private int power() {
    return magnitude() >= -1 && magnitude() < 3 ? 0 : 3 * Math.floorDiv(magnitude(), 3);
  }

  /** A sentence to follow a caption, or nothing if the values are shown as they are. */
  String unitNote() {
    return power() == 0
        ? ""
        : " Values are in units of " + Numbers.brief(Double.parseDouble("1e" + power())) + ".";
  }

  /** Writes the table. {@code value} is called with the index of a row and of a column. */
  String html(List<String> rows, List<String> columns, ToDoubleBiFunction<Integer, Integer> value) {
    boolean upright =
        columns.size() > MOST_LEVEL_HEADINGS
            || columns.stream().anyMatch(name -> name.length() > LONGEST_LEVEL_HEADING);
    StringBuilder html = new StringBuilder("<div class=\"scroll\"><table class=\"heat");
    html.append(upright ? " upright" : "").append("\"><tr><td></td>");
    columns.forEach(
        name -> html.append("<th><span>").append(Markup.name(name)).append("</span></th>"));
    for (int row = 0; row < rows.size(); row++) {
      html.append("</tr>\n<tr><th scope=\"row\">")
          .append(Markup.name(rows.get(row)))
          .append("</th>");
      for (int column = 0; column < columns.size(); column++) {
        html.append(cell(value.applyAsDouble(row, column)));
      }
    }
    return html + "</tr></table></div>\n";
  }

  private String cell(double value) {
    int decimals = Math.max(0, Math.min(2, 2 - (magnitude() - power())));
    return String.format(
        Locale.ROOT,
        "<td class=\"%s\" style=\"--share:%.0f%%\">%s</td>",
        value < 0 ? "lowers" : "raises",
        largest > 0 ? STRONGEST_PERCENT * Math.abs(value) / largest : 0,
        BigDecimal.valueOf(value)
            .scaleByPowerOfTen(-power())
            .setScale(decimals, RoundingMode.HALF_EVEN)
            .toPlainString());
  }
}
