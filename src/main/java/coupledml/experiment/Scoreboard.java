package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;

/** One score for each method and seed. */
final class Scoreboard {
  private final Map<String, List<Double>> scores = new LinkedHashMap<>();

  /** A mean over seeds, with its standard error. */
  record Result(double mean, double se, List<Double> perSeed) {
    static Result of(List<Double> perSeed) {
      double[] values = perSeed.stream().mapToDouble(Double::doubleValue).toArray();
      return new Result(
          StatUtils.mean(values), Math.sqrt(StatUtils.variance(values) / values.length), perSeed);
    }
  }

  void add(String method, double score) {
    scores.computeIfAbsent(method, unused -> new ArrayList<>()).add(score);
  }

  Result result(String method) {
    return Result.of(requireNonNull(scores.get(method), method));
  }

  Map<String, Result> results() {
    Map<String, Result> results = new LinkedHashMap<>();
    scores.keySet().forEach(method -> results.put(method, result(method)));
    return results;
  }
}
