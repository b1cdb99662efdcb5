package coupledml.learner.auto;

import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Stack;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.SumPredictor;
import coupledml.model.report.ModelPart;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Named predictors of X and their weights, which sum to one. */
record Blend(List<Part> parts) implements Serializable {
  static final String FROM_LABELS = ", from the labels alone";

  /**
   * One predictor of the blend.
   *
   * @param revealsRows as in {@link BaseModel}
   */
  record Part(String name, Predictor predictor, double weight, boolean revealsRows)
      implements Serializable {
    Part withWeight(double other) {
      return new Part(name, predictor, other, revealsRows);
    }
  }

  /** A stack whose base models see only X. */
  static Blend of(Stack stack) {
    return of(stack, model -> FROM_LABELS);
  }

  /** Any stack, to describe it: each part is named with what it sees. */
  static Blend ofViews(Stack stack) {
    return of(stack, model -> " on " + model.view().phrase());
  }

  private static Blend of(Stack stack, Function<BaseModel, String> suffix) {
    List<BaseModel> models = stack.models();
    return new Blend(
        IntStream.range(0, models.size())
            .mapToObj(
                e ->
                    new Part(
                        models.get(e).name() + suffix.apply(models.get(e)),
                        models.get(e).predictor(),
                        stack.weights()[e],
                        models.get(e).revealsRows()))
            .toList());
  }

  static Blend of(String name, Predictor predictor) {
    return new Blend(List.of(new Part(name, predictor, 1, false)));
  }

  static Blend sum(List<Blend> blends, double[] weights) {
    return new Blend(
        IntStream.range(0, weights.length)
            .filter(b -> weights[b] > 0)
            .boxed()
            .flatMap(
                b ->
                    blends.get(b).parts.stream()
                        .map(part -> part.withWeight(weights[b] * part.weight)))
            .toList());
  }

  /** Without the parts that are too light to repay their time in scoring. */
  Blend pruned(double least) {
    double limit = Math.min(least, 0.5 / parts.size());
    return only(part -> part.weight >= limit);
  }

  /** These parts alone, with their weights scaled to sum to one again. */
  Blend only(Predicate<Part> kept) {
    double total = weightOf(kept);
    return new Blend(
        parts.stream().filter(kept).map(part -> part.withWeight(part.weight / total)).toList());
  }

  double weightOf(Predicate<Part> counted) {
    return parts.stream().filter(counted).mapToDouble(Part::weight).sum();
  }

  /** The same blend, with a suffix after each part's name. */
  Blend renamed(String suffix) {
    return new Blend(
        parts.stream()
            .map(
                part -> new Part(part.name + suffix, part.predictor, part.weight, part.revealsRows))
            .toList());
  }

  /** Each name once with its weight, heaviest first, for the summary. */
  List<ModelPart> describe() {
    return parts.stream()
        .collect(
            Collectors.groupingBy(Part::name, TreeMap::new, Collectors.summingDouble(Part::weight)))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(entry -> new ModelPart(entry.getKey(), entry.getValue()))
        .toList();
  }

  Predictor predictor() {
    return SumPredictor.of(
        parts.stream().map(Part::predictor).toList(),
        parts.stream().mapToDouble(Part::weight).toArray());
  }
}
