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

/** A weighted sum of named predictors of X. The weights sum to one. */
record Blend(List<Part> parts) implements Serializable {
  static final String FROM_LABELS = ", from the labels alone";

  /**
   * One predictor of the blend.
   *
   * @param revealsRows whether saving it would reveal training rows; see {@link BaseModel}
   */
  record Part(String name, Predictor predictor, double weight, boolean revealsRows)
      implements Serializable {
    Part withWeight(double other) {
      return new Part(name, predictor, other, revealsRows);
    }

    Part withPredictor(Predictor other) {
      return new Part(name, other, weight, revealsRows);
    }
  }

  /** Converts a stack whose base models see only X. */
  static Blend of(Stack stack) {
    return of(stack, model -> FROM_LABELS);
  }

  /**
   * Converts any stack, in order to describe it in the summary. Each part's name says which columns
   * it sees.
   */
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

  /** Drops the parts whose weight is too small to be worth their time in scoring. */
  Blend pruned(double least) {
    double limit = Math.min(least, 0.5 / parts.size());
    return only(part -> part.weight >= limit);
  }

  /** Keeps only some parts, and rescales their weights to sum to one. */
  Blend only(Predicate<Part> kept) {
    double total = weightOf(kept);
    return new Blend(
        parts.stream().filter(kept).map(part -> part.withWeight(part.weight / total)).toList());
  }

  double weightOf(Predicate<Part> counted) {
    return parts.stream().filter(counted).mapToDouble(Part::weight).sum();
  }

  /** Appends a suffix to the name of each part. */
  Blend renamed(String suffix) {
    return new Blend(
        parts.stream()
            .map(
                part -> new Part(part.name + suffix, part.predictor, part.weight, part.revealsRows))
            .toList());
  }

  /** Returns the total weight under each name, heaviest first, for the summary. */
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
