package coupledml.engine.additive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.stack.Budget;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Fits known functions of four uniform columns, without Spark. */
class AdditiveFitterTest {
  private static final Layout LAYOUT = Layout.numbered(4, 0);
  private static final Task NUMBER = new Regression();
  private static final Task TWO_CLASSES = new Classification(2);

  private static List<Example> rows(long seed, int count, ToDoubleFunction<RowVector> truth) {
    Random random = new Random(seed);
    return Stream.generate(() -> RowVector.dense(random.doubles(4, -2, 2).toArray()))
        .limit(count)
        .map(x -> new Example(x, null, truth.applyAsDouble(x) + random.nextGaussian(), 1, 0))
        .toList();
  }

  private static Constraints constraints(Task task, boolean monotone) {
    List<String> names = LAYOUT.featureNames();
    return new Constraints(
        LAYOUT, task, names.subList(0, monotone ? 1 : 0), names.subList(1, monotone ? 2 : 1));
  }

  /** For classes the function gives the log odds. */
  private static Predictor fit(
      Task task, boolean monotone, int maxPairs, int count, ToDoubleFunction<RowVector> truth) {
    List<Example> rows = rows(1, count, truth);
    List<double[]> predictions =
        rows.stream()
            .map(row -> truth.applyAsDouble(row.x()))
            .map(v -> task.outputsFor(new double[] {task.usesLogOdds() ? Softmax.sigmoid(v) : v}))
            .toList();
    List<Example> labeled =
        task.usesLogOdds()
            ? rows.stream()
                .map(row -> new Example(row.x(), null, row.label() > 0 ? 1 : 0, 1, 0))
                .toList()
            : rows;
    return new AdditiveFitter(LAYOUT, task, constraints(task, monotone), maxPairs)
        .fit(new AdditiveFitter.Lesson(rows, count, predictions, labeled), Budget.TRIAL);
  }

  private static double error(Predictor model, ToDoubleFunction<RowVector> truth) {
    AdditivePredictor sum = AdditivePredictor.within(model).get(0);
    return rows(2, 1000, truth).stream()
        .mapToDouble(row -> Math.pow(sum.value(row.x()) - truth.applyAsDouble(row.x()), 2))
        .average()
        .orElseThrow();
  }

  @Test
  void anAdditiveFunctionIsRecoveredAndUnusedColumnsAreDropped() {
    ToDoubleFunction<RowVector> truth = x -> Math.sin(2 * x.get(0)) + 0.5 * x.get(2) * x.get(2);
    for (Task task : List.of(NUMBER, TWO_CLASSES)) {
      Predictor model = fit(task, false, 8, 4000, truth);
      AdditivePredictor sum = AdditivePredictor.within(model).get(0);

      assertThat(error(model, truth)).isLessThan(0.005);
      assertThat(sum.curves()).extracting(curve -> curve.input().slot()).containsExactly(0, 2);
      assertThat(sum.pairs()).isEmpty();
    }
  }

  @Test
  void aPairIsFoundWhereTwoColumnsInteract() {
    ToDoubleFunction<RowVector> truth = x -> x.get(0) + x.get(1) * x.get(3);
    Predictor paired = fit(NUMBER, false, 1, 4000, truth);
    Predictor plain = fit(NUMBER, false, 0, 4000, truth);

    assertThat(AdditivePredictor.within(paired).get(0).pairs()).hasSize(1);
    assertThat(AdditivePredictor.within(plain).get(0).pairs()).isEmpty();
    assertThat(error(paired, truth)).isLessThan(0.1 * error(plain, truth));
  }

  /** The nearest rising curve to |x| is level where |x| falls. */
  @Test
  void aConstrainedCurveIsTheIsotonicRegression() {
    Predictor model = fit(NUMBER, true, 0, 8000, x -> Math.abs(x.get(0)));
    AdditivePredictor sum = AdditivePredictor.within(model).get(0);
    Curve curve = sum.curves().get(0);
    double level = 2 * (Math.sqrt(2) - 1);

    for (double position : new double[] {-1.9, -1, 0, 0.5, 1.2, 1.7}) {
      assertThat(sum.intercept() + curve.at(position))
          .isCloseTo(Math.max(level, position), within(0.04));
    }
  }

  @Property(tries = 20, seed = "31")
  void constraintsHoldExactlyEverywhere(@ForAll long seed, @ForAll boolean classes) {
    Random random = new Random(seed);
    double[] a = random.doubles(5, -3, 3).toArray();
    Predictor model =
        fit(
            classes ? TWO_CLASSES : NUMBER,
            true,
            8,
            600,
            x ->
                Math.sin(a[0] * x.get(0))
                    + a[1] * x.get(0) * x.get(1)
                    + a[2] * x.get(0) * x.get(2)
                    + a[3] * x.get(1) * x.get(3)
                    + a[4] * x.get(1));
    double[] positions =
        Stream.of(
                IntStream.rangeClosed(-300, 300).mapToDouble(i -> i / 100.0).toArray(),
                new double[] {-1e300, 1e300})
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    int last = classes ? 1 : 0;

    for (Example row : rows(seed, 10, x -> 0)) {
      assertThat(
              Arrays.stream(positions).map(v -> model.predict(row.x().with(0, v))[last]).toArray())
          .isSorted();
      assertThat(
              Arrays.stream(positions).map(v -> -model.predict(row.x().with(1, v))[last]).toArray())
          .isSorted();
    }
  }

  @Property(tries = 50, seed = "31")
  void everyBinHoldsFiveRows(@ForAll long seed) {
    Random random = new Random(seed);
    double step = Math.pow(10, random.nextInt(4) - 3);
    double[] values =
        random
            .doubles(5 + random.nextInt(200))
            .map(u -> Math.rint(Math.pow(u, 3) * 5 / step) * step)
            .toArray();
    double[] edges = new Quantiles(values).edges(8);
    int[] counts = new int[edges.length + 1];
    for (double value : values) {
      counts[(int) Arrays.stream(edges).filter(edge -> value > edge).count()]++;
    }

    assertThat(Arrays.stream(counts).min().orElseThrow()).isGreaterThanOrEqualTo(5);
  }

  private static long contradicted(int tables, ToDoubleFunction<RowVector> truth) {
    Predictor model = fit(NUMBER, true, 0, 2000, truth);
    return IntStream.range(0, tables)
        .mapToObj(seed -> new LabeledSample(rows(seed, 120, truth), new int[120], 1, true, false))
        .flatMap(
            labels ->
                new Contradictions(constraints(NUMBER, true), NUMBER, model, labels)
                    .warnings().stream())
        .count();
  }

  @Test
  void labelsContradictAConstraintOnlyWhereTheyClearlyMoveTheOtherWay() {
    assertThat(contradicted(20, x -> -x.get(0) - x.get(1))).isEqualTo(20);
    assertThat(contradicted(20, x -> x.get(0) * x.get(0) - x.get(1))).isGreaterThanOrEqualTo(18);
    assertThat(contradicted(200, x -> x.get(2))).isLessThanOrEqualTo(3);
  }
}
