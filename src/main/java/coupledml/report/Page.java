package coupledml.report;

import coupledml.Resources;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** Builds the body of a page, with every text escaped. */
final class Page {
  private static final int BARS = 15;

  private final StringBuilder html = new StringBuilder();

  private Page() {}

  /** Builds a whole page as one file, with no scripts and no external resources. */
  static String of(String title, String generator, Consumer<Page> body) {
    Page page = new Page();
    page.raw(
        "<!DOCTYPE html>\n"
            + "<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src"
            + " 'unsafe-inline'\">\n");
    page.element("title", title);
    page.raw("<style>\n")
        .raw(Resources.text("report.css"))
        .raw(Resources.text("chart.css"))
        .raw("</style></head>\n<body><main>\n");
    page.element("h1", title);
    body.accept(page);
    page.note("Made by " + generator + ".");
    return page.raw("</main></body></html>\n").html.toString();
  }

  /** Appends markup without escaping it. It must not contain a user's text. */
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

  /** Content that stays hidden until the reader opens it. */
  void folded(String heading, Runnable content) {
    raw("<details>").element("summary", heading);
    content.run();
    raw("</details>\n");
  }

  /** Returns the markup of a collapsed section, for use inside a figure. */
  static String folded(String heading, String markup) {
    Page part = new Page();
    part.folded(heading, () -> part.raw(markup));
    return part.html.toString();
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
}
