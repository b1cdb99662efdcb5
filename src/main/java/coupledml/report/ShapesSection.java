package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.AdditiveSum;
import coupledml.model.report.Shape;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every term of an additive model, and how the terms make a prediction. */
record ShapesSection(Page page, Summary summary) implements PageSection {
  /** Figures after this many are collapsed, so that the rest of the page is easy to reach. */
  private static final int OPEN_FIGURES = 24;

  @Override
  public void write() {
    AdditiveSum.SECTION.in(summary).ifPresent(this::write);
  }

  private void write(AdditiveSum sum) {
    List<Shape> shapes = Shape.SECTION.in(summary).orElse(List.of());
    int outputs = sum.intercept().size();
    ShapeFigures figures =
        new ShapeFigures(
            page,
            IntStream.range(0, outputs == 1 ? 0 : outputs)
                .mapToObj(k -> Phrases.className(summary, k))
                .toList(),
            sum.logOdds() ? "Added log odds" : "Added to the prediction",
            shapes);
    page.element("h2", "The whole model")
        .element("p", rule(sum) + " The intercept is " + figures.amounts(sum.intercept()) + ".");
    if (!sum.unusedColumns().isEmpty()) {
      page.element(
          "p",
          sum.unusedColumns().stream()
              .map(Cells::quote)
              .collect(Collectors.joining(", ", "The model does not use ", ".")));
    }
    List<Shape> single = shapes.stream().filter(one -> one.kind() != Shape.Kind.PAIR).toList();
    List<Shape> pairs = shapes.stream().filter(one -> one.kind() == Shape.Kind.PAIR).toList();
    if (!single.isEmpty()) {
      page.note(
          "The strongest terms come first, and each has its own scale. A curve is constant beyond"
              + " its ends. The grey bars show where the training rows lie. The terms show"
              + " association, not cause.");
      grid(figures, single, OPEN_FIGURES);
    }
    if (!pairs.isEmpty()) {
      page.element("h2", "The model's pairs of columns")
          .note(
              "What two columns add together, on top of their own terms. Blue raises the sum, and"
                  + " orange lowers it. A value belongs to the first bin whose condition it"
                  + " meets.");
      grid(figures, pairs, Math.max(1, OPEN_FIGURES / outputs));
    }
  }

  private void grid(ShapeFigures figures, List<Shape> shapes, int open) {
    page.grid(() -> shapes.stream().limit(open).forEach(figures::write));
    if (shapes.size() > open) {
      page.folded(
          Phrases.count(shapes.size() - open) + " more, which matter less",
          () -> page.grid(() -> shapes.stream().skip(open).forEach(figures::write)));
    }
  }

  private String rule(AdditiveSum sum) {
    String terms = " the intercept plus what each term below adds";
    if (sum.intercept().size() > 1) {
      return "Each class has a score, which is"
          + terms
          + ". The difference of two scores is the log odds of the one class against the other.";
    }
    String positive = Cells.quote(Phrases.className(summary, 1));
    if (sum.logOdds()) {
      return "The log odds of "
          + positive
          + " are"
          + terms
          + ". Log odds of 0 are a probability of 50%, and adding 0.69 doubles the odds.";
    } else if (!Phrases.isRegression(summary)) {
      return "The probability of " + positive + " is" + terms + ", clipped to between 0 and 1.";
    }
    Double floor = sum.floor();
    Double ceiling = sum.ceiling();
    return "The prediction is"
        + terms
        + (floor == null ? "" : ", but never less than " + Numbers.brief(floor))
        + (ceiling == null ? "." : " or more than " + Numbers.brief(ceiling) + ".");
  }
}
