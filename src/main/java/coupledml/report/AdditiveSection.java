package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.report.BlendComparison;
import coupledml.model.report.Constraint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An additive model's constraints, and how its error compares with that of the full blend. */
record AdditiveSection(Page page, Summary summary) implements PageSection {
  private static final double NOTICEABLE = 0.005;

  @Override
  public void write() {
    constraints(summary).ifPresent(text -> page.element("h2", "Constraints").element("p", text));
    comparison(summary)
        .ifPresent(text -> page.element("h2", "What a readable model costs").element("p", text));
  }

  /** Returns this section's sentences for the terminal. */
  static List<String> sentences(Summary summary) {
    return Stream.of(constraints(summary), comparison(summary)).flatMap(Optional::stream).toList();
  }

  private static Optional<String> constraints(Summary summary) {
    List<Constraint> all = Constraint.SECTION.in(summary).orElse(List.of());
    if (all.isEmpty()) {
      return Optional.empty();
    }
    String promises =
        Stream.of(promise(all, "increasing", "falls"), promise(all, "decreasing", "rises"))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(", and "));
    String subject =
        Phrases.isRegression(summary)
            ? "The prediction"
            : "The probability of " + Cells.quote(Phrases.className(summary, 1));
    return Optional.of(subject + " " + promises + ".");
  }

  private static Optional<String> promise(List<Constraint> all, String direction, String verb) {
    String columns =
        all.stream()
            .filter(constraint -> constraint.direction().equals(direction))
            .map(constraint -> Cells.quote(constraint.column()))
            .collect(Collectors.joining(" or "));
    return columns.isEmpty()
        ? Optional.empty()
        : Optional.of("never " + verb + " as " + columns + " increases");
  }

  private static Optional<String> comparison(Summary summary) {
    return BlendComparison.SECTION.in(summary).map(found -> comparison(summary, found));
  }

  private static String comparison(Summary summary, BlendComparison found) {
    Summary.Estimate excess = found.excess();
    return String.format(
        Locale.ROOT,
        "This additive model has %s auto's full blend (95%% interval %+.1f%% to"
            + " %+.1f%%).%s On the held-out labels alone, its %s is %s and the blend's is %s.",
        Math.abs(excess.estimate()) < NOTICEABLE
            ? "about the same error as"
            : Phrases.percent(Math.abs(excess.estimate()))
                + (excess.estimate() < 0 ? " less" : " more")
                + " error than",
        100 * excess.low(),
        100 * excess.high(),
        excess.low() <= 0 && excess.high() >= 0 ? " The difference could be chance." : "",
        Phrases.metric(summary),
        Phrases.error(found.error()),
        Phrases.error(found.blendError()));
  }
}
