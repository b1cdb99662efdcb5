package coupledml.report;

import coupledml.model.Summary;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds a table whose every cell is escaped. */
final class HtmlTable {
  private final StringBuilder html = new StringBuilder("<tr>");
  private final int columns;

  /** Starts a table. A heading that begins with {@code #} marks a numeric column. */
  HtmlTable(String... headings) {
    columns = headings.length;
    for (String heading : headings) {
      html.append(heading.startsWith("#") ? "<th class=\"number\">" : "<th>")
          .append(Markup.escape(heading.replaceFirst("^#", "")))
          .append("</th>");
    }
  }

  /** Starts a row with a name, which wraps between its words. */
  HtmlTable row(String name) {
    html.append("</tr>\n<tr><td>").append(Markup.name(name)).append("</td>");
    return this;
  }

  HtmlTable word(String text) {
    html.append("<td class=\"word\">").append(Markup.escape(text)).append("</td>");
    return this;
  }

  HtmlTable number(String text) {
    html.append("<td class=\"number\">").append(Markup.escape(text)).append("</td>");
    return this;
  }

  /** A figure with its interval below it, or a dash if there is none. */
  HtmlTable estimate(Summary.@Nullable Estimate figure, DoubleFunction<String> format) {
    if (figure == null) {
      return number("–");
    }
    html.append("<td class=\"number\">")
        .append(Markup.escape(format.apply(figure.estimate())))
        .append("<small class=\"range\">")
        .append(Markup.escape(format.apply(figure.low()) + " to " + format.apply(figure.high())))
        .append("</small></td>");
    return this;
  }

  /** A remark in place of several cells. */
  HtmlTable spanning(String text, int cells) {
    html.append("<td class=\"note\" colspan=\"")
        .append(cells)
        .append("\">")
        .append(Markup.escape(text))
        .append("</td>");
    return this;
  }

  /** Adds a cell with a share. The larger the share, the darker its background. */
  HtmlTable shaded(double share, boolean good) {
    html.append(
        String.format(
            Locale.ROOT,
            "<td class=\"number shaded %s\" style=\"--share:%.0f%%\">%s</td>",
            good ? "helped" : "did-not-help",
            50 * Math.sqrt(share),
            share == 0 ? "–" : Phrases.percent(share)));
    return this;
  }

  HtmlTable bar(double value, double largest, String cssClass) {
    html.append(
        String.format(
            Locale.ROOT,
            "<td class=\"bar\"><span class=\"%s\" style=\"width:%.1f%%\"></span></td>",
            cssClass,
            largest > 0 ? 100 * Math.abs(value) / largest : 0));
    return this;
  }

  String finish() {
    return finish("<table>");
  }

  /**
   * Where the table is narrow, puts each row's name on a line of its own, which leaves the whole
   * width to the numbers.
   */
  String finishWithNamesAbove() {
    return finish("<table class=\"stacked\" style=\"--columns:" + (columns - 1) + "\">");
  }

  private String finish(String openingTag) {
    return "<div class=\"scroll\">" + openingTag + html + "</tr></table></div>\n";
  }
}
