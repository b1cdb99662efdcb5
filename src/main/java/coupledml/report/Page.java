package coupledml.report;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** Builds the body of a page, with every text escaped. */
final class Page {
  private static final int BARS = 15;

  private final StringBuilder html = new StringBuilder();

  /** Markup of our own. */
  Page raw(String markup) {
    html.append(markup);
    return this;
  }

  Page element(String tag, String text) {
    return raw("<" + tag + ">" + Markup.escape(text) + "</" + tag + ">\n");
  }

  Page note(String text) {
    return raw("<p class=\"note\">" + Markup.escape(text) + "</p>\n");
  }

  /** One cell of a {@link #grid}. */
  void figure(String heading, String caption, String markup) {
    raw("<section><h3>" + Markup.name(heading) + "</h3>\n");
    (caption.isEmpty() ? this : note(caption)).raw(markup).raw("</section>\n");
  }

  /** Figures side by side, as far as the width allows. */
  void grid(Runnable figures) {
    raw("<div class=\"pair\">");
    figures.run();
    raw("</div>\n");
  }

  /** A bar chart of the first entries. */
  static String bars(
      String what,
      String heading,
      List<Map.Entry<String, Double>> entries,
      DoubleFunction<String> shown) {
    HtmlTable table = new HtmlTable(what, "#" + heading, "");
    double largest =
        entries.stream().mapToDouble(entry -> Math.abs(entry.getValue())).max().orElse(0);
    entries.stream()
        .limit(BARS)
        .forEach(
            entry ->
                table
                    .row(entry.getKey())
                    .number(shown.apply(entry.getValue()))
                    .bar(entry.getValue(), largest, entry.getValue() < 0 ? "negative" : "main"));
    return table.finish();
  }

  @Override
  public String toString() {
    return html.toString();
  }
}
