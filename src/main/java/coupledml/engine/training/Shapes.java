package coupledml.engine.training;

import coupledml.engine.data.Layout;
import coupledml.engine.select.Learner;
import coupledml.math.RowVector;
import coupledml.model.encoding.Numbers;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.TermInput;
import coupledml.model.report.AdditiveSum;
import coupledml.model.report.Shape;
import coupledml.model.report.SummaryBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Converts an additive model into the report's {@link Shape}s. In the model, a missing-value
 * indicator is a term of its own. Here its effect is merged into the curve or table of its column.
 */
final class Shapes {
  /**
   * Only this many weights are listed for a text's terms, a vector's entries or hashed categories.
   */
  private static final int MOST_WEIGHTS = 200;

  private static final int SPREAD_DIGITS = 4;

  /** One function for each of the model's outputs. All have the same terms. */
  private final List<AdditivePredictor> functions;

  private final List<RowVector> rows;
  private final ShapeInputs inputs;
  private final double[] intercept;

  /**
   * The effect of each missing-value indicator on each output. An entry is removed once a shape has
   * included it.
   */
  private final Map<Integer, double[]> indicatorEffects = new TreeMap<>();

  private final Set<String> usedColumns = new HashSet<>();

  private Shapes(Deployment deployment, Layout layout, List<RowVector> rows) {
    this.functions = AdditivePredictor.within(deployment.predictor());
    this.rows = rows;
    this.inputs = new ShapeInputs(deployment, layout, rows);
    this.intercept = functions.stream().mapToDouble(AdditivePredictor::intercept).toArray();
  }

  /** Adds the shapes to the summary, if the model is additive. */
  static void addTo(SummaryBuilder summary, Deployment deployment, Learner learner) {
    if (!AdditivePredictor.within(deployment.predictor()).isEmpty()) {
      List<RowVector> rows = DriftSample.rows(learner.profile(), learner.sample().rows());
      addTo(summary, deployment, learner.profile().layout(), rows);
    }
  }

  /**
   * Adds the shapes of an additive model to the summary.
   *
   * @param rows a random sample of X
   */
  static void addTo(
      SummaryBuilder summary, Deployment deployment, Layout layout, List<RowVector> rows) {
    Shapes shapes = new Shapes(deployment, layout, rows);
    summary.add(Shape.SECTION, shapes.strongestFirst());
    summary.add(
        AdditiveSum.SECTION,
        new AdditiveSum(
            boxed(shapes.intercept),
            deployment.predictor() instanceof AdditiveClassifier,
            deployment.predictor() instanceof ClippedPredictor clipped ? clipped.floor() : null,
            deployment.predictor() instanceof ClippedPredictor clipped ? clipped.ceiling() : null,
            IntStream.range(0, layout.xSize())
                .mapToObj(shapes.inputs::column)
                .distinct()
                .filter(column -> !shapes.usedColumns.contains(column))
                .toList()));
  }

  private List<Shape> strongestFirst() {
    AdditivePredictor first = functions.get(0);
    List<List<Curve>> curves = new ArrayList<>();
    for (int t = 0; t < first.curves().size(); t++) {
      int term = t;
      List<Curve> curve = byOutput(k -> functions.get(k).curves().get(term));
      int feature = curve.get(0).input().slot();
      if (inputs.isIndicator(feature)) {
        addIndicator(feature, k -> curve.get(k).at(1) - curve.get(k).at(0));
        Arrays.setAll(intercept, k -> intercept[k] + curve.get(k).at(0));
      } else {
        curves.add(curve);
      }
    }
    List<List<LinearTerm>> tables = new ArrayList<>();
    for (int t = 0; t < first.linearTerms().size(); t++) {
      int term = t;
      List<LinearTerm> table = byOutput(k -> functions.get(k).linearTerms().get(term));
      int from = table.get(0).from();
      features(table.get(0))
          .filter(inputs::isIndicator)
          .forEach(feature -> addIndicator(feature, k -> table.get(k).weights()[feature - from]));
      if (!features(table.get(0)).allMatch(inputs::isIndicator)) {
        tables.add(table);
      }
    }

    List<Shape> shapes = new ArrayList<>();
    curves.forEach(curve -> shapes.add(curve(curve)));
    tables.forEach(table -> shapes.add(table(table)));
    List.copyOf(indicatorEffects.keySet()).forEach(feature -> shapes.add(missingOnly(feature)));
    for (int t = 0; t < first.pairs().size(); t++) {
      int term = t;
      shapes.add(pair(byOutput(k -> functions.get(k).pairs().get(term))));
    }
    shapes.sort(Comparator.comparingDouble(shape -> -shape.spread()));
    return shapes;
  }

  private static IntStream features(LinearTerm term) {
    return IntStream.range(term.from(), term.from() + term.weights().length);
  }

  private void addIndicator(int feature, IntToDoubleFunction effect) {
    double[] effects = indicatorEffects.computeIfAbsent(feature, unused -> zeros());
    Arrays.setAll(effects, k -> effects[k] + effect.applyAsDouble(k));
  }

  /**
   * Returns an indicator's effect the first time, and zeros after that, so that the shapes still
   * add up to the model.
   */
  private double[] takeEffect(int indicator) {
    double[] effects = indicatorEffects.remove(indicator);
    return effects == null ? zeros() : effects;
  }

  private Shape curve(List<Curve> curve) {
    TermInput read = curve.get(0).input();
    Shape.Input input = inputs.ofNumbers(read, curve.get(0).knots());
    Double position = inputs.missingPosition(read);
    boolean isCycle = input.scale() != Shape.Scale.NUMBER && input.scale() != Shape.Scale.DATE;
    int indicator = position == null || isCycle ? ShapeInputs.NONE : inputs.indicator(input.name());
    double[] effects = takeEffect(indicator);
    return new Shape(
        use(IntStream.of(read.slot())),
        Shape.Kind.CURVE,
        List.of(input),
        byOutput(k -> boxed(curve.get(k).values())),
        position == null ? null : byOutput(k -> curve.get(k).at(position) + effects[k]),
        ShapeHistogram.of(input, inputs.presentValues(read)),
        0,
        spread(k -> x -> curve.get(k).value(x) + effects[k] * valueOf(indicator, x)));
  }

  private Shape table(List<LinearTerm> table) {
    LinearTerm first = table.get(0);
    int from = first.from();
    int[] ranked = strongestFeatures(table);
    Shape.Scale scale = inputs.ofNames(from, new int[0]).scale();
    boolean listsAll = scale == Shape.Scale.CATEGORY || scale == Shape.Scale.TAG;
    int[] listed = Arrays.stream(ranked).limit(listsAll ? ranked.length : MOST_WEIGHTS).toArray();
    Shape.Input input = inputs.ofNames(from, listed);
    int indicator = inputs.indicator(input.name());
    double[] effects = takeEffect(indicator);
    int outside = features(first).anyMatch(j -> j == indicator) ? ShapeInputs.NONE : indicator;
    use(features(first));
    return new Shape(
        List.of(input.name()),
        Shape.Kind.TABLE,
        List.of(input),
        byOutput(
            k -> Arrays.stream(listed).mapToObj(j -> table.get(k).weights()[j - from]).toList()),
        scale == Shape.Scale.ENTRY ? null : boxed(effects),
        null,
        ranked.length - listed.length,
        spread(k -> x -> table.get(k).value(x) + effects[k] * valueOf(outside, x)));
  }

  /**
   * Orders a table's features by the sum of the squares of what they add to the sampled rows,
   * largest first. Each also counts one imaginary row with the value 1, so that features that no
   * sampled row has are ordered by their weights.
   */
  private int[] strongestFeatures(List<LinearTerm> table) {
    int from = table.get(0).from();
    double[] strength = new double[table.get(0).weights().length];
    for (RowVector x : rows) {
      for (int e = x.storedBefore(from), end = x.storedBefore(from + strength.length);
          e < end;
          e++) {
        strength[x.indexAt(e) - from] += x.values()[e] * x.values()[e];
      }
    }
    Arrays.setAll(
        strength,
        j ->
            (strength[j] + 1)
                * table.stream().mapToDouble(term -> Math.pow(term.weights()[j], 2)).sum());
    return features(table.get(0))
        .filter(feature -> !inputs.isIndicator(feature))
        .boxed()
        .sorted(Comparator.comparingDouble(feature -> (float) -strength[feature - from]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * Returns the shape of a column of which the model uses only whether it is missing. That is a
   * table without names.
   */
  private Shape missingOnly(int indicator) {
    double[] effects = takeEffect(indicator);
    return new Shape(
        use(IntStream.of(indicator)),
        Shape.Kind.TABLE,
        List.of(
            new Shape.Input(
                inputs.name(indicator), Shape.Scale.NUMBER, List.of(), List.of(), null, List.of())),
        byOutput(k -> List.of()),
        boxed(effects),
        null,
        0,
        spread(k -> x -> effects[k] * x.get(indicator)));
  }

  private Shape pair(List<PairTable> pair) {
    List<PairTable.Side> sides = List.of(pair.get(0).first(), pair.get(0).second());
    return new Shape(
        sides.stream().flatMap(side -> use(IntStream.of(side.input().slot())).stream()).toList(),
        Shape.Kind.PAIR,
        sides.stream().map(inputs::ofSide).toList(),
        byOutput(k -> boxed(pair.get(k).values())),
        null,
        null,
        0,
        spread(k -> pair.get(k)::value));
  }

  /** Records that the model uses these features, and returns the names of their columns. */
  private List<String> use(IntStream features) {
    List<String> columns = features.mapToObj(inputs::column).distinct().toList();
    usedColumns.addAll(columns);
    return columns;
  }

  private static double valueOf(int indicator, RowVector x) {
    return indicator == ShapeInputs.NONE ? 0 : x.get(indicator);
  }

  private double spread(IntFunction<ToDoubleFunction<RowVector>> termOfOutput) {
    double variance = 0;
    for (int k = 0; k < functions.size(); k++) {
      double[] values = rows.stream().mapToDouble(termOfOutput.apply(k)).toArray();
      double mean = Arrays.stream(values).average().orElse(0);
      variance += Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).average().orElse(0);
    }
    return Numbers.rounded(Math.sqrt(variance / functions.size()), SPREAD_DIGITS);
  }

  private <T> List<T> byOutput(IntFunction<T> ofOutput) {
    return IntStream.range(0, functions.size()).mapToObj(ofOutput).toList();
  }

  private double[] zeros() {
    return new double[functions.size()];
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
