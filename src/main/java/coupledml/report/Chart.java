package coupledml.report;

import coupledml.Resources;
import coupledml.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A line or scatter chart as SVG. Its colours come from CSS, so it follows a page into dark mode,
 * and it needs no fonts on the driver; the Java charting libraries offer neither.
 */
public final class Chart {
  private static final int WIDTH = 460;
  private static final int LEFT = 88;
  private static final int RIGHT = WIDTH - 16;
  private static final int TOP = 12;
  private static final int BOTTOM = 262;
  private static final int LEGEND_TOP = BOTTOM + 66;
  private static final int LEGEND_ROW = 21;
  private static final int LEGEND_LETTERS = 40;
  private static final int DIGIT_WIDTH = 9;
  private static final int TITLE = 30;
  private static final int COLOURS = 9;
  private static final int MOST_DOTS_ON_A_LINE = 25;
  private static final int MOST_STEP_TICKS = 4;
  private static final double TALLEST_BAR = 80;

  private enum Style {
    LINE,
    CURVE,
    RANGES,
    ESTIMATES,
    LEVEL,
    CLOUD,
    GUIDE
  }

  /**
   * One series of points. An error bar is drawn from {@code lows} to {@code highs} wherever they
   * differ.
   */
  private record Series(
      String name, Style style, double[] xs, double[] ys, double[] lows, double[] highs) {
    Series(String name, Style style, double[] xs, double[] ys) {
      this(name, style, xs, ys, ys, ys);
    }
  }

  /** An x axis whose ticks have names, such as months. */
  private record NamedTicks(double low, double high, Map<Double, String> names) {}

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Series> series = new ArrayList<>();
  private boolean logX;
  private boolean logY;
  private @Nullable NamedTicks namedTicks;
  private List<Double> binEdges = List.of();
  private List<Integer> binCounts = List.of();

  public Chart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  /** An x axis of whole steps from 0 to the last, each of which has a name. */
  Chart steps(int last, IntFunction<String> name) {
    Map<Double, String> names = new TreeMap<>();
    for (int step = 0; step <= last; step += last / MOST_STEP_TICKS + 1) {
      names.put((double) step, name.apply(step));
    }
    return ticks(0, last, names);
  }

  /** An x axis over this range, with ticks only at the named positions. */
  Chart ticks(double low, double high, Map<Double, String> names) {
    namedTicks = new NamedTicks(low, high, names);
    return this;
  }

  /** Draws a histogram behind the series. Its heights are not on the scale of the y axis. */
  Chart over(List<Double> edges, List<Integer> counts) {
    binEdges = edges;
    binCounts = counts;
    return this;
  }

  public Chart line(String name, double[] xs, double[] ys) {
    return line(name, xs, ys, new double[xs.length]);
  }

  /** A line with whiskers of ± each error. */
  public Chart line(String name, double[] xs, double[] ys, double[] errors) {
    series.add(
        new Series(
            name,
            Style.LINE,
            xs,
            ys,
            Matrices.difference(ys, errors),
            IntStream.range(0, ys.length).mapToDouble(i -> ys[i] + errors[i]).toArray()));
    return this;
  }

  /** A line without dots. */
  Chart curve(String name, double[] xs, double[] ys) {
    series.add(new Series(name, Style.CURVE, xs, ys));
    return this;
  }

  /** Draws a vertical line from low to high at each x. */
  Chart ranges(String name, double[] xs, double[] lows, double[] highs) {
    series.add(new Series(name, Style.RANGES, xs, lows, lows, highs));
    return this;
  }

  /** Dots with error bars, and no line between them. */
  Chart estimates(String name, double[] xs, double[] ys, double[] lows, double[] highs) {
    series.add(new Series(name, Style.ESTIMATES, xs, ys, lows, highs));
    return this;
  }

  /** A dashed horizontal line. */
  public Chart level(String name, double y) {
    series.add(new Series(name, Style.LEVEL, new double[0], new double[] {y}));
    return this;
  }

  /** A dashed line through the given points. */
  public Chart guide(String name, double[] xs, double[] ys) {
    series.add(new Series(name, Style.GUIDE, xs, ys));
    return this;
  }

  public Chart cloud(String name, double[] xs, double[] ys) {
    series.add(new Series(name, Style.CLOUD, xs, ys));
    return this;
  }

  /** The chart for a page that has {@code chart.css}. */
  String inline() {
    return format(
        "<svg class=\"chart\" role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %d %d\">%s</svg>",
        Markup.escape(title), WIDTH, height(), body());
  }

  /** The chart as a file of its own, with its title. */
  public String standalone() {
    int height = height() + TITLE;
    return format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" width=\"%d\" height=\"%d\""
            + " viewBox=\"0 0 %d %d\">\n"
            + "<style>%s</style>\n"
            + "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
            + "<g font-weight=\"bold\">%s</g><g transform=\"translate(0 %d)\">%s</g></svg>\n",
        WIDTH,
        height,
        WIDTH,
        height,
        Resources.text("chart.css"),
        text(WIDTH / 2.0, 22, "middle", title),
        TITLE,
        body());
  }

  private int height() {
    return series.stream().allMatch(one -> one.name().isEmpty())
        ? LEGEND_TOP - 12
        : LEGEND_TOP + LEGEND_ROW * ((series.size() - 1) / legendColumns()) + 12;
  }

  private int legendColumns() {
    return series.stream().allMatch(one -> one.name().length() <= LEGEND_LETTERS / 2) ? 2 : 1;
  }

  private String body() {
    Axis x =
        Axis.covering(
            namedTicks == null
                ? series.stream().flatMapToDouble(one -> Arrays.stream(one.xs()))
                : DoubleStream.of(namedTicks.low(), namedTicks.high()),
            logX,
            LEFT,
            RIGHT);
    Axis y = Axis.covering(series.stream().flatMapToDouble(Chart::extremes), logY, BOTTOM, TOP);
    StringBuilder svg = new StringBuilder(histogram(x));
    for (double tick :
        namedTicks == null ? x.ticksWithRoom(DIGIT_WIDTH) : namedTicks.names().keySet()) {
      String label =
          namedTicks == null ? Axis.label(tick) : namedTicks.names().getOrDefault(tick, "");
      svg.append(segment("grid", x.pixel(tick), TOP, x.pixel(tick), BOTTOM))
          .append(text(x.pixel(tick), BOTTOM + 18, "middle", label));
    }
    for (double tick : y.ticks()) {
      svg.append(segment("grid", LEFT, y.pixel(tick), RIGHT, y.pixel(tick)))
          .append(text(LEFT - 5, y.pixel(tick) + 5, "end", Axis.label(tick)));
    }
    svg.append(text((LEFT + RIGHT) / 2.0, BOTTOM + 40, "middle", xLabel));
    svg.append("<g transform=\"rotate(-90)\">")
        .append(text(-(TOP + BOTTOM) / 2.0, 14, "middle", yLabel))
        .append("</g>");
    for (int i = 0; i < series.size(); i++) {
      svg.append("<g class=\"s")
          .append(i % COLOURS)
          .append("\">")
          .append(marks(series.get(i), x, y))
          .append(legend(i))
          .append("</g>\n");
    }
    return svg.toString();
  }

  private String histogram(Axis x) {
    int most = binCounts.stream().mapToInt(Integer::intValue).max().orElse(0);
    StringBuilder bars = new StringBuilder();
    for (int bin = 0; bin < binCounts.size(); bin++) {
      if (binCounts.get(bin) > 0) {
        bars.append(
            format(
                "M%.1f %dv%.1fH%.1fV%dz",
                x.pixel(binEdges.get(bin)) + 0.5,
                BOTTOM,
                -Math.max(1, TALLEST_BAR * binCounts.get(bin) / most),
                x.pixel(binEdges.get(bin + 1)) - 0.5,
                BOTTOM));
      }
    }
    return bars.isEmpty() ? "" : format("<path class=\"bins\" d=\"%s\"/>", bars);
  }

  private static DoubleStream extremes(Series one) {
    return DoubleStream.concat(Arrays.stream(one.lows()), Arrays.stream(one.highs()));
  }

  private static String marks(Series one, Axis x, Axis y) {
    if (one.style() == Style.LEVEL) {
      return segment("stroke dashed", LEFT, y.pixel(one.ys()[0]), RIGHT, y.pixel(one.ys()[0]));
    }
    StringBuilder svg = new StringBuilder();
    StringBuilder points = new StringBuilder();
    for (int i = 0; i < one.xs().length; i++) {
      double across = x.pixel(one.xs()[i]);
      points.append(format("%.1f,%.1f ", across, y.pixel(one.ys()[i])));
      if (one.highs()[i] > one.lows()[i]) {
        svg.append(
            segment(
                "stroke whisker", across, y.pixel(one.lows()[i]), across, y.pixel(one.highs()[i])));
      }
      if (isDots(one) || (one.style() == Style.LINE && one.xs().length <= MOST_DOTS_ON_A_LINE)) {
        svg.append(dot(one.style(), across, y.pixel(one.ys()[i])));
      }
    }
    return isDots(one) || one.style() == Style.RANGES
        ? svg.toString()
        : svg + format("<polyline class=\"%s\" points=\"%s\"/>", strokeClass(one), points);
  }

  private String legend(int position) {
    Series one = series.get(position);
    double left = 30 + (position % legendColumns()) * 215;
    double baseline = LEGEND_TOP + LEGEND_ROW * Math.floorDiv(position, legendColumns());
    String key =
        isDots(one)
            ? dot(one.style(), left + 11, baseline - 5)
            : segment(strokeClass(one), left, baseline - 5, left + 22, baseline - 5);
    return one.name().isEmpty()
        ? ""
        : key
            + text(
                left + 28, baseline, "start", StringUtils.abbreviate(one.name(), LEGEND_LETTERS));
  }

  private static boolean isDots(Series one) {
    return one.style() == Style.CLOUD || one.style() == Style.ESTIMATES;
  }

  private static String strokeClass(Series one) {
    return one.style() == Style.LEVEL || one.style() == Style.GUIDE ? "stroke dashed" : "stroke";
  }

  private static String dot(Style style, double x, double y) {
    return format(
        "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/>",
        style == Style.CLOUD ? "dot cloud" : "dot", x, y);
  }

  private static String segment(String cssClass, double x1, double y1, double x2, double y2) {
    return format("<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", cssClass, x1, y1, x2, y2);
  }

  private static String text(double x, double y, String anchor, String content) {
    return format(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
        x, y, anchor, Markup.escape(content));
  }

  @SuppressWarnings(
      "AnnotateFormatMethod") // @FormatMethod would need a dependency on Error Prone's annotations.
  private static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
