package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.Extremes;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueRangeTest {
  private static final Map<String, ToDoubleFunction<Random>> ORDINARY =
      Map.of(
          "normal", Random::nextGaussian,
          "uniform", Random::nextDouble,
          "counts", random -> Math.floor(random.nextExponential()),
          "flag", random -> random.nextInt(30) == 0 ? 1 : 0,
          "log-normal", random -> Math.exp(random.nextGaussian()),
          "mostly a code", random -> random.nextInt(20) > 0 ? 999 : random.nextInt(20));
  private static final Map<String, ToDoubleFunction<Random>> HEAVY =
      Map.of(
          "Cauchy", random -> Math.tan(Math.PI * random.nextDouble()),
          "Pareto", random -> Math.exp(random.nextExponential() / 1.2),
          "wide log-normal", random -> Math.exp(2.5 * random.nextGaussian()),
          "claims", random -> random.nextInt(20) > 0 ? 0 : Math.exp(6 + 2 * random.nextGaussian()));

  private static DoubleStream draw(ToDoubleFunction<Random> law, Random random) {
    return DoubleStream.generate(() -> law.applyAsDouble(random)).limit(1000);
  }

  private static ValueRange of(DoubleStream values) {
    return ValueRange.of(values.collect(Extremes::new, Extremes::add, Extremes::merge), false);
  }

  @Test
  void freshRowsOfTheSameLawAreRarelyFar() {
    Random random = new Random(1);
    for (Map<String, ToDoubleFunction<Random>> laws : List.of(ORDINARY, HEAVY)) {
      new TreeMap<>(laws)
          .forEach(
              (name, law) ->
                  assertThat(
                          IntStream.range(0, 200)
                              .mapToObj(trial -> of(draw(law, random)))
                              .filter(range -> draw(law, random).anyMatch(range::isFar))
                              .count())
                      .as("tables of 200 that warn, for " + name)
                      .isLessThanOrEqualTo(laws.equals(HEAVY) ? 6 : 0));
    }
  }

  @Test
  void aWildValueIsFarEvenIfTrainingHeldSome() {
    ORDINARY.forEach(
        (name, law) -> {
          for (double[] hasOutliers :
              new double[][] {{}, {99_999}, {99_999, 99_999, 1e7, -99_999}}) {
            ValueRange range =
                of(DoubleStream.concat(draw(law, new Random(2)), DoubleStream.of(hasOutliers)));
            assertThat(range.isFar(99_999) && range.isFar(-99_999)).as(name + range).isTrue();
          }
        });
  }
}
