package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.DaysBetween;
import coupledml.model.report.ModelPart;
import coupledml.model.report.Section;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The models or candidates that the saved model blends, with their weights. */
record PartsSection(Page page, Summary summary) implements PageSection {
  @Override
  public void write() {
    if (summary.chosen().isEmpty()) {
      return;
    }
    page.element("h2", "What the model is made of");
    if (ModelPart.STUDENT.in(summary).isPresent()) {
      members("Part of the saved model", ModelPart.STUDENT);
      members("Part of the teacher, which is used in training", ModelPart.TEACHER);
      members(
          "Part of the teacher for rows without privileged values", ModelPart.TEACHER_WITHOUT_W);
      DaysBetween.SECTION.in(summary).ifPresent(this::differences);
      if (Section.LABEL_IS_SHARE.in(summary).isPresent()) {
        page.element(
            "p",
            "Every label is from 0 to 1, so the label was read as a share. No prediction or"
                + " prediction interval goes outside that range.");
      }
      return;
    }
    HtmlTable table = new HtmlTable("Candidate", "#Weight", "#λ", "#Model's α", "#Teacher's α");
    for (Summary.Chosen part : summary.chosen()) {
      String settings =
          part.settings().entrySet().stream()
              .map(
                  entry ->
                      ", "
                          + entry.getKey()
                          + " "
                          + (entry.getValue() instanceof Double number
                              ? Numbers.brief(number)
                              : entry.getValue()))
              .collect(Collectors.joining());
      table
          .row(Phrases.method(summary, part.method()) + settings)
          .number(Phrases.percent(part.weight()));
      Stream.of(part.lambda(), part.alphaF(), part.alphaG())
          .forEach(
              value -> table.number(value == null ? "–" : Axis.label(Numbers.rounded(value, 4))));
    }
    page.note(
            "The model is a blend of these candidates. λ is the strength of the coupling, and α is"
                + " a ridge penalty.")
        .raw(table.finishWithNamesAbove());
  }

  private void differences(List<DaysBetween> pairs) {
    String listed =
        pairs.stream()
            .map(pair -> "from " + Cells.quote(pair.from()) + " to " + Cells.quote(pair.to()))
            .collect(Collectors.joining(", and "));
    page.element(
        "p",
        "Besides the dates themselves, training used the number of days "
            + listed
            + (summary.learner().equals("additive")
                ? ". An additive model has no curve for such a difference. To give it one, add the"
                    + " difference to the table as a column."
                : "."));
  }

  private void members(String heading, Section<List<ModelPart>> section) {
    List<ModelPart> parts = section.in(summary).orElse(List.of());
    if (parts.isEmpty()) {
      return;
    }
    HtmlTable table = new HtmlTable(heading, "#Weight", "");
    parts.forEach(
        part ->
            table
                .row(part.name())
                .number(Phrases.percent(part.weight()))
                .bar(part.weight(), 1, "main"));
    page.raw(table.finish());
  }
}
