package coupledml.model.predictor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.Blas;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Explanation;
import coupledml.model.encoding.Block;
import coupledml.testing.Generated;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;

class ShapleyTest {
  private static final int COLUMNS = 8;
  private static final List<RowVector> ROWS =
      Generated.rows(1, 60, 0, COLUMNS, 1, 0, 0).stream().map(Example::x).toList();
  private static final List<RowVector> BACKGROUND = ROWS.subList(0, 32);

  private static final class Tangled implements Predictor {
    private final int size;
    int calls;

    Tangled(int size) {
      this.size = size;
    }

    @Override
    public int inputSize() {
      return size;
    }

    @Override
    public double[] predict(RowVector x) {
      calls++;
      return new double[] {
        Math.tanh(x.get(0) + x.get(1) - x.get(2)) * 2
            + x.get(3) * x.get(4)
            + Math.max(x.get(5), Math.max(x.get(6), x.get(0)))
      };
    }
  }

  private static Shapley shapley(Predictor f, List<RowVector> background, List<Block> blocks) {
    return new Shapley(
        new Deployment(
            f,
            Layout.numbered(f.inputSize(), 0).featureNames(),
            new double[f.inputSize()],
            List.of(),
            null,
            new Background(background, 3)),
        blocks,
        false);
  }

  private static List<Block> nameless(int size) {
    return List.of(new Block("", Block.Kind.VECTOR, 0, size));
  }

  /** From the definition, over all subsets. */
  private static double[] enumerated(Predictor f, RowVector x) {
    double[] worth = new double[1 << COLUMNS];
    Arrays.setAll(
        worth,
        subset ->
            BACKGROUND.stream()
                .mapToDouble(
                    other ->
                        f.predict(
                                RowVector.dense(
                                    IntStream.range(0, COLUMNS)
                                        .mapToDouble(
                                            j -> ((subset >> j & 1) == 1 ? x : other).get(j))
                                        .toArray()))[0])
                .average()
                .orElseThrow());
    return IntStream.range(0, COLUMNS)
        .mapToDouble(
            j ->
                IntStream.range(0, worth.length)
                    .filter(subset -> (subset >> j & 1) == 0)
                    .mapToDouble(
                        subset ->
                            (worth[subset | 1 << j] - worth[subset])
                                / COLUMNS
                                / CombinatoricsUtils.binomialCoefficient(
                                    COLUMNS - 1, Integer.bitCount(subset)))
                    .sum())
        .toArray();
  }

  @Test
  void sampledValuesAddUpAndAreNearThoseOfFullEnumeration() {
    Predictor f = new Tangled(COLUMNS);
    Shapley shapley = shapley(f, BACKGROUND, nameless(COLUMNS));
    double error = 0;
    double size = 0;
    for (RowVector x : ROWS.subList(32, 60)) {
      Explanation found = shapley.explain(x);
      double[] values =
          found.contributions().values().stream().mapToDouble(Double::doubleValue).toArray();
      double[] exact = enumerated(f, x);
      assertThat(found.baseline() + Arrays.stream(values).sum())
          .isCloseTo(f.predict(x)[0], within(1e-12));
      assertThat(found.contributions()).containsEntry("x8", 0.0);
      error += RadialKernel.squaredDistance(values, exact);
      size += Blas.dot(exact, exact);
    }
    assertThat(Math.sqrt(error / size)).isLessThan(0.05);
  }

  @Test
  void aRowOf25ColumnsTakesUnder1000Predictions() {
    List<RowVector> rows = Generated.rows(1, 33, 0, 25, 1, 0, 0).stream().map(Example::x).toList();
    Tangled f = new Tangled(25);
    shapley(f, rows.subList(0, 32), nameless(25)).explain(rows.get(32));
    assertThat(f.calls).isLessThan(850);
  }

  @Test
  void aColumnsSlotsMoveTogetherInSparseRowsAsInDenseOnes() {
    List<Block> blocks =
        List.of(
            new Block("a", Block.Kind.ONE_HOT, 0, 3),
            new Block("a", Block.Kind.NUMBERS, 3, 4),
            new Block("b", Block.Kind.NUMBERS, 4, 5),
            new Block("c", Block.Kind.TAGS, 5, 8));
    List<RowVector> sparse =
        ROWS.stream()
            .map(
                row -> {
                  int[] kept = IntStream.range(0, COLUMNS).filter(j -> row.get(j) > 0).toArray();
                  return new RowVector(
                      COLUMNS, kept, Arrays.stream(kept).mapToDouble(row::get).toArray());
                })
            .toList();
    List<RowVector> dense = sparse.stream().map(row -> RowVector.dense(row.toArray())).toList();
    Predictor f = new Tangled(COLUMNS);
    for (int i = 40; i < 50; i++) {
      assertThat(shapley(f, sparse.subList(0, 32), blocks).explain(sparse.get(i)))
          .isEqualTo(shapley(f, dense.subList(0, 32), blocks).explain(dense.get(i)))
          .satisfies(found -> assertThat(found.contributions()).containsOnlyKeys("a", "b", "c"));
    }
  }

  @Test
  void aLinearFunctionIsExplainedExactlyFromItsMeans() {
    Deployment linear =
        new Deployment(
            new LinearPredictor(1, new double[] {2, -3}),
            List.of("a", "b"),
            new double[] {10, 1},
            List.of());
    assertThat(new Shapley(linear, nameless(2), false).explain(RowVector.dense(11, 3)))
        .isEqualTo(new Explanation(18, Map.of("a", 2.0, "b", -6.0)));
  }
}
