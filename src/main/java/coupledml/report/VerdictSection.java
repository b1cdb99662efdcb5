package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.report.Section;
import coupledml.model.report.SummaryBuilder;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The top of the page: how good the model is, whether W helped, and the warnings. */
record VerdictSection(Page page, Summary summary) implements PageSection {
  private static final Map<String, String> VERDICTS =
      Map.of("helped", "Yes", "unclear", "Unclear", "did-not-help", "No");

  @Override
  public void write() {
    verdict();
    page.note(Phrases.rows(summary));
    warnings();
  }

  private void verdict() {
    List<String> quality = Headline.quality(summary);
    if (!quality.isEmpty()) {
      page.raw("<div class=\"verdict\">")
          .element("strong", "How good is it?")
          .element("p", String.join(" ", quality))
          .raw("</div>\n");
    }
    String word = Objects.requireNonNullElse(summary.verdict(), "");
    page.raw("<div class=\"verdict ").raw(Markup.escape(word)).raw("\">");
    page.element("strong", heading(word));

    page.element("p", summary.explanation());
    Headline.teacher(summary).ifPresent(sentence -> page.element("p", sentence));
    page.raw("</div>\n");
  }

  private String heading(String verdict) {
    if (summary.method().equals(SummaryBuilder.TEACHER)) {
      return "This is the teacher";
    }
    return "Did the privileged columns help? "
        + VERDICTS.getOrDefault(verdict, "Not compared")
        + (Section.ASSUMES_SELECTION.in(summary).isPresent()
            ? ", if they decided which rows got a label"
            : "");
  }

  private void warnings() {
    if (!summary.warnings().isEmpty()) {
      page.element("h2", "Warnings");
      page.raw("<ul>");
      summary.warnings().forEach(warning -> page.element("li", warning));
      page.raw("</ul>\n");
    }
  }
}
