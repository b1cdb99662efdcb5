package coupledml.learner.auto;

import coupledml.engine.stack.Expert;
import coupledml.engine.stack.Stack;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.MixtureClassifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.SumPredictor;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Named predictors of X and their weights, which sum to one. */
record Blend(List<Part> parts) implements Serializable {
  record Part(String name, Predictor predictor, double weight) implements Serializable {}

  /** A stack whose experts see only X. */
  static Blend of(Stack stack) {
    return of(stack, expert -> ", from the labels alone");
  }

  /** Any stack, to describe it: each part is named with what it sees. */
  static Blend ofViews(Stack stack) {
    return of(stack, expert -> " on " + expert.view().phrase());
  }

  private static Blend of(Stack stack, Function<Expert, String> suffix) {
    List<Expert> experts = stack.experts();
    return new Blend(
        IntStream.range(0, experts.size())
            .mapToObj(
                e ->
                    new Part(
                        experts.get(e).name() + suffix.apply(experts.get(e)),
                        experts.get(e).predictor(),
                        stack.weights()[e]))
            .toList());
  }

  static Blend of(String name, Predictor predictor) {
    return new Blend(List.of(new Part(name, predictor, 1)));
  }

  static Blend sum(List<Blend> blends, double[] weights) {
    return new Blend(
        IntStream.range(0, weights.length)
            .filter(b -> weights[b] > 0)
            .boxed()
            .flatMap(
                b ->
                    blends.get(b).parts.stream()
                        .map(part -> new Part(part.name, part.predictor, weights[b] * part.weight)))
            .toList());
  }

  /** Without the parts that are too light to repay their time in scoring. */
  Blend pruned(double least) {
    double limit = Math.min(least, 0.5 / parts.size());
    double kept = parts.stream().mapToDouble(Part::weight).filter(weight -> weight >= limit).sum();
    return new Blend(
        parts.stream()
            .filter(part -> part.weight >= limit)
            .map(part -> new Part(part.name, part.predictor, part.weight / kept))
            .toList());
  }

  /** Each name once with its weight, heaviest first, for the summary. */
  List<Map<String, Object>> describe() {
    return parts.stream()
        .collect(
            Collectors.groupingBy(Part::name, TreeMap::new, Collectors.summingDouble(Part::weight)))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .<Map<String, Object>>map(
            entry -> new TreeMap<>(Map.of("name", entry.getKey(), "weight", entry.getValue())))
        .toList();
  }

  Predictor predictor() {
    if (parts.size() == 1) {
      return parts.get(0).predictor;
    }
    SumPredictor sum =
        new SumPredictor(
            parts.stream().map(Part::predictor).toList(),
            parts.stream().mapToDouble(Part::weight).toArray());
    return parts.get(0).predictor instanceof Classifier ? new MixtureClassifier(sum) : sum;
  }
}
