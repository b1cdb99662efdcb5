package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import java.util.Locale;
import java.util.stream.Collectors;

/** The quality, the verdict and the comparison, for the terminal. */
public final class TextReport {
  private static final int LINE = 96;
  private static final int NAMED_COLUMNS = 3;

  private TextReport() {}

  public static String of(Summary summary) {
    StringBuilder text = new StringBuilder();
    Headline.quality(summary).forEach(sentence -> text.append(wrap(sentence)));
    text.append(wrap(summary.explanation()));
    Headline.teacher(summary).ifPresent(sentence -> text.append(wrap(sentence)));
    text.append('\n').append(wrap(Phrases.rows(summary)));
    Summary.HeldOut errors = summary.heldOut();
    if (errors != null) {
      text.append("Held-out ")
          .append(Phrases.metric(summary))
          .append(" (lower is better), and its change from labeled-only:\n");
      for (Phrases.Entry entry : Phrases.comparison(summary, errors)) {
        text.append(
            String.format(
                Locale.ROOT,
                "  %-26s %13s %9s\n",
                entry.name(),
                Phrases.error(entry.error()),
                Phrases.change(entry.error(), errors.labeledOnly())));
      }
    }
    Phrases.caveats(summary).forEach(sentence -> text.append(wrap(sentence)));
    AdditiveSection.sentences(summary).forEach(sentence -> text.append(wrap(sentence)));
    PopulationSection.sentence(summary).ifPresent(sentence -> text.append(wrap(sentence)));
    String columns =
        summary.privilegedImportance().stream()
            .filter(column -> column.value() > 0)
            .limit(NAMED_COLUMNS)
            .map(
                column -> Cells.quote(column.column()) + " (" + Numbers.brief(column.value()) + ")")
            .collect(Collectors.joining(", "));
    return text
        + (columns.isEmpty()
            ? ""
            : wrap(
                "The most important privileged columns, by how much the teacher's error rises when"
                    + " each is shuffled: "
                    + columns
                    + "."));
  }

  private static String wrap(String sentence) {
    return sentence.replaceAll("(.{1," + LINE + "})(?: |$)", "$1\n");
  }
}
