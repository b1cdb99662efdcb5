package coupledml.report;

import coupledml.model.Summary;
import java.util.Locale;

/** The comparison and the verdict, for the terminal. */
public final class TextReport {
  private static final int LINE = 96;

  private TextReport() {}

  public static String of(Summary summary) {
    StringBuilder text = new StringBuilder(wrap(Phrases.rows(summary))).append('\n');
    Summary.HeldOut errors = summary.heldOut();
    if (errors != null && summary.gain() != null) {
      text.append("Held-out ").append(Phrases.metric(summary)).append(", lower is better:\n");
      for (Phrases.Entry entry : Phrases.comparison(summary, errors)) {
        text.append(
            String.format(
                Locale.ROOT,
                "  %-26s %10s %9s\n",
                entry.name(),
                Phrases.error(entry.error()),
                Phrases.change(entry.error(), errors.labeledOnly())));
      }
      text.append(wrap(Phrases.gain(summary.gain()))).append('\n');
    }
    text.append(wrap(summary.explanation()));
    Phrases.hiddenLabels(summary).ifPresent(sentence -> text.append(wrap(sentence)));
    return text.toString();
  }

  private static String wrap(String sentence) {
    return sentence.replaceAll("(.{1," + LINE + "})(?: |$)", "$1\n");
  }
}
