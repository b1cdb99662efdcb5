package coupledml.experiment;

import coupledml.report.Chart;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores at each value of one setting, over seeds. */
final class Curve {
  private final double[] values;
  private final List<Scoreboard> boards;

  Curve(double... values) {
    this.values = values;
    this.boards = Stream.generate(Scoreboard::new).limit(values.length).toList();
  }

  /** The powers of ten from {@code from} to {@code to}, in {@code count} even steps. */
  static double[] logSpace(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> Math.pow(10, from + (to - from) * i / (count - 1)))
        .toArray();
  }

  double[] values() {
    return values;
  }

  Scoreboard at(int position) {
    return boards.get(position);
  }

  /** Draws a method's means, with whiskers of one standard error. */
  Chart draw(Chart chart, String method, String name) {
    return chart.line(
        name,
        values,
        boards.stream().mapToDouble(board -> board.result(method).mean()).toArray(),
        boards.stream().mapToDouble(board -> board.result(method).se()).toArray());
  }

  /** Draws coupled training under this name, with the two baselines as levels. */
  Chart againstBaselines(Chart chart, String name, Scoreboard baselines) {
    return draw(chart, "coupled", name)
        .level("Labeled-only", baselines.result("labeledOnly").mean())
        .level("Two-Stage", baselines.result("twoStage").mean());
  }

  /** The form in {@code results.json}. */
  List<Map<String, Object>> describe(String setting) {
    return IntStream.range(0, values.length)
        .<Map<String, Object>>mapToObj(
            i -> new TreeMap<>(Map.of(setting, values[i], "methods", boards.get(i).results())))
        .toList();
  }
}
