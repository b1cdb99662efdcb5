package coupledml.report;

import static java.util.Objects.requireNonNull;

import coupledml.model.encoding.Cells;
import coupledml.model.report.Shape;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Draws each term of an additive model as a cell of the page's grid.
 *
 * @param classes the name of each output's class; empty if there is one output
 * @param unit what the values are, for the vertical axes
 * @param shapes all the terms of the model
 */
record ShapeFigures(Page page, List<String> classes, String unit, List<Shape> shapes) {
  private static final int OPEN_ROWS = 12;

  /** More lines in one chart could not be told apart. */
  private static final int MOST_LINES = 6;

  /** The value for a missing cell is shown as 0 if it is below this share of the term's spread. */
  private static final double NEGLIGIBLE = 1e-4;

  /** An axis with at most this many whole numbers gets a tick for each. */
  private static final int FEW_NUMBERS = 6;

  /** A straight segment bends on a logarithmic axis, so it is drawn in this many parts. */
  private static final int PARTS_OF_A_SEGMENT = 6;

  void write(Shape shape) {
    switch (shape.kind()) {
      case CURVE -> curve(shape);
      case TABLE -> table(shape);
      case PAIR -> pair(shape);
    }
  }

  /** One value, or one for each class. */
  String amounts(List<Double> values) {
    return classes.isEmpty()
        ? Headline.number(values.get(0))
        : IntStream.range(0, values.size())
            .mapToObj(k -> Headline.number(values.get(k)) + " for " + Cells.quote(classes.get(k)))
            .collect(Collectors.joining(", "));
  }

  /**
   * Describes what a missing cell adds. A date has several curves whose values for a missing cell
   * partly cancel, so only their sum is given.
   */
  private String missing(Shape shape) {
    if (shape.missing() == null) {
      return "";
    }
    String name = shape.inputs().get(0).name();
    List<List<Double>> parts =
        shapes.stream()
            .filter(other -> other.missing() != null && other.inputs().get(0).name().equals(name))
            .map(other -> requireNonNull(other.missing()))
            .toList();
    List<Double> sums =
        IntStream.range(0, shape.values().size())
            .mapToDouble(k -> parts.stream().mapToDouble(part -> part.get(k)).sum())
            .mapToObj(sum -> Math.abs(sum) <= NEGLIGIBLE * shape.spread() ? 0 : sum)
            .toList();
    return " A missing value adds "
        + (sums.stream().allMatch(sum -> sum == 0) ? "0" : amounts(sums))
        + (parts.size() == 1 ? "." : ", over this column's " + parts.size() + " terms together.");
  }

  private static String outliers(Shape.Input input) {
    return input.outliers().stream()
        .map(outliers -> outliers(input, outliers))
        .collect(Collectors.joining());
  }

  private static String outliers(Shape.Input input, Shape.Outliers outliers) {
    Double low = outliers.low();
    Double high = outliers.high();
    return " A value"
        + (low == null ? "" : " below " + ShapeLabels.rounded(input.scale(), low))
        + (low == null || high == null ? "" : " or")
        + (high == null ? "" : " above " + ShapeLabels.rounded(input.scale(), high))
        + " is an outlier, and counts as "
        + ShapeLabels.rounded(input.scale(), outliers.fill())
        + ".";
  }

  private void curve(Shape shape) {
    Shape.Input input = shape.inputs().get(0);
    Shape.Histogram histogram = requireNonNull(shape.histogram());
    String title = ShapeLabels.title(input);
    List<Double> knots = input.points();
    double low = Math.min(knots.get(0), histogram.edges().get(0));
    double high = Math.max(last(knots), last(histogram.edges()));
    StringBuilder charts = new StringBuilder();
    int outputs = shape.values().size();
    for (int from = 0; from < outputs; from += MOST_LINES) {
      Chart chart =
          new Chart("What " + title + " adds", "", unit)
              .over(histogram.edges(), histogram.counts());
      if (input.scale() != Shape.Scale.NUMBER) {
        chart.ticks(low, high, ShapeLabels.ticks(input.scale(), low, high));
      } else if (histogram.logarithmic()) {
        chart.logX();
      } else if (histogram.counts().size() <= FEW_NUMBERS) {
        chart.ticks(low, high, wholeNumbers(low, high));
      }
      int parts = histogram.logarithmic() ? PARTS_OF_A_SEGMENT : 1;
      for (int k = from; k < Math.min(outputs, from + MOST_LINES); k++) {
        List<Double> values = shape.values().get(k);
        chart.curve(
            classes.isEmpty() ? "" : classes.get(k),
            path(low, knots, high, parts),
            path(values.get(0), values, last(values), parts));
      }
      charts.append(chart.inline());
    }
    String axis = histogram.logarithmic() ? " The horizontal axis is logarithmic." : "";
    page.figure(title, (missing(shape) + outliers(input) + axis).strip(), charts.toString());
  }

  private static double last(List<Double> values) {
    return values.get(values.size() - 1);
  }

  private static Map<Double, String> wholeNumbers(double low, double high) {
    Map<Double, String> ticks = new TreeMap<>();
    for (int step = 0; step < FEW_NUMBERS && Math.ceil(low) + step <= high; step++) {
      double tick = Math.ceil(low) + step;
      ticks.put(tick, Axis.label(tick));
    }
    return ticks;
  }

  /** One coordinate of a curve's points, with each inner segment cut into equal parts. */
  private static double[] path(double first, List<Double> inner, double last, int parts) {
    DoubleStream.Builder all = DoubleStream.builder().add(first);
    for (int knot = 0; knot + 1 < inner.size(); knot++) {
      for (int part = 0; part < parts; part++) {
        all.add(inner.get(knot) + (inner.get(knot + 1) - inner.get(knot)) * part / parts);
      }
    }
    return all.add(last(inner)).add(last).build().toArray();
  }

  private void table(Shape shape) {
    Shape.Input input = shape.inputs().get(0);
    int count = input.names().size();
    if (count == 0) {
      page.figure(
          input.name(), "This term adds 0 if the value is not missing." + missing(shape), "");
      return;
    }
    String rule =
        switch (input.scale()) {
          case CATEGORY -> "A category that is not listed adds 0.";
          case BUCKET -> "The categories are hashed, and each adds the value of its bucket.";
          case TAG -> "Each of a row's tags adds the value shown.";
          case TERM -> "Each term adds its value times its weight in the text, which is at most 1.";
          default -> "Each entry is multiplied by its value here.";
        };
    String omitted =
        shape.omitted() == 0
            ? ""
            : " The " + Phrases.count(shape.omitted()) + " weakest are not listed.";
    HeatMap colours = HeatMap.covering(shape.values());
    String rows = rows(shape, colours, 0, Math.min(count, OPEN_ROWS));
    if (count > OPEN_ROWS) {
      rows +=
          Page.folded(
              Phrases.count(count - OPEN_ROWS) + " more, which matter less",
              rows(shape, colours, OPEN_ROWS, count));
    }
    page.figure(
        input.name(),
        rule + missing(shape) + omitted + (classes.isEmpty() ? "" : colours.unitNote()),
        rows);
  }

  /** Some rows of a table: bars from the highest value down, or a column for each class. */
  private String rows(Shape shape, HeatMap colours, int from, int to) {
    Shape.Input input = shape.inputs().get(0);
    if (!classes.isEmpty()) {
      return colours.html(
          input.names().subList(from, to),
          classes,
          (row, output) -> shape.values().get(output).get(from + row));
    }
    List<Double> values = shape.values().get(0);
    String heading =
        switch (input.scale()) {
          case CATEGORY -> "Category";
          case BUCKET -> "Bucket";
          case TAG -> "Tag";
          case TERM -> "Term";
          default -> "Entry";
        };
    HtmlTable table = new HtmlTable(heading, "#Value", "");
    IntStream.range(from, to)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -values.get(row)))
        .forEach(
            row ->
                table
                    .row(input.names().get(row))
                    .number(Headline.number(values.get(row)))
                    .bar(
                        values.get(row),
                        colours.largest(),
                        values.get(row) < 0 ? "negative" : "main"));
    return table.finish();
  }

  private void pair(Shape shape) {
    Shape.Input down = shape.inputs().get(0);
    Shape.Input across = shape.inputs().get(1);
    List<String> rows = ShapeLabels.bins(down);
    List<String> columns = ShapeLabels.bins(across);
    HeatMap colours = HeatMap.covering(shape.values());
    String caption =
        "The rows are "
            + side(down)
            + ", and the columns are "
            + side(across)
            + "."
            + colours.unitNote();
    for (int k = 0; k < shape.values().size(); k++) {
      List<Double> values = shape.values().get(k);
      page.figure(
          ShapeLabels.title(down)
              + " × "
              + ShapeLabels.title(across)
              + (classes.isEmpty() ? "" : ", for " + Cells.quote(classes.get(k))),
          caption,
          colours.html(rows, columns, (row, column) -> values.get(row * columns.size() + column)));
    }
  }

  private static String side(Shape.Input input) {
    Double fill = input.fill();
    return ShapeLabels.title(input)
        + (fill == null
            ? ""
            : ", where a missing value counts as " + ShapeLabels.rounded(input.scale(), fill));
  }
}
