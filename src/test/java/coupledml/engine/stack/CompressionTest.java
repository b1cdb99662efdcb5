package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.stack.Compression.Shape;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompressionTest {
  /** The number 7, followed by a flag for each level. */
  private static RowVector row(int level, int levels) {
    return new RowVector(1 + levels, new int[] {0, 1 + level}, new double[] {7, 1});
  }

  /** Of 200 rows, the first three levels have 100, 50 and the rest. Every other level has one. */
  private static Compression ofLevels(int levels) {
    List<RowVector> rows =
        IntStream.range(0, 200)
            .map(i -> i < 100 ? 0 : i < 150 ? 1 : Math.max(2, i - 200 + levels))
            .mapToObj(level -> row(level, levels))
            .toList();
    List<Block> blocks =
        List.of(
            new Block("age", Block.Kind.VECTOR, 0, 1),
            new Block("town", Block.Kind.ONE_HOT, 1, 1 + levels));
    return Compression.of(rows, blocks, 1 + levels, 100, 0);
  }

  @Test
  void twentyFiveLevelsStayAsTheyAre() {
    Compression compression = ofLevels(25);
    assertThat(compression.shape()).isEqualTo(Shape.of(26));
    assertThat(compression.transform()).isEqualTo(TransformChain.IDENTITY);
  }

  @Test
  void aWideCategoryKeepsItsCommonFlagsAndGainsTheLogOfItsCount() {
    Compression compression = ofLevels(30);
    assertThat(compression.shape()).isEqualTo(new Shape(4, 5, List.of(30)));
    assertThat(compression.pooled()).extracting(Block::column).containsExactly("town");

    double[] common = new double[35];
    common[0] = 7;
    common[1 + 1] = 1;
    common[4] = Math.log(50);
    common[5 + 1] = 1;
    assertThat(compression.transform().apply(row(1, 30)).toArray())
        .containsExactly(common, within(1e-6));

    double[] rare = new double[35];
    rare[0] = 7;
    rare[5 + 29] = 1;
    assertThat(compression.transform().apply(row(29, 30)).toArray()).containsExactly(rare);
  }

  /** One value in 100 different units. */
  private static RowVector multiples(double value) {
    return RowVector.dense(IntStream.rangeClosed(1, 100).mapToDouble(j -> j * value).toArray());
  }

  @Test
  void tooManyNumbersGiveWayToThePrincipalComponentsOfTheirStandardScores() {
    List<RowVector> rows =
        IntStream.range(0, 20).mapToObj(i -> multiples(i % 2 == 0 ? 1 : -1)).toList();
    Compression compression =
        Compression.of(rows, List.of(new Block("v", Block.Kind.VECTOR, 0, 100)), 100, 80, 0);
    assertThat(compression.shape()).isEqualTo(new Shape(0, 1, List.of(100)));
    // Every standard score is 3, and the unit vector along them has 100 entries of 0.1.
    assertThat(compression.transform().apply(multiples(3)).get(0)).isCloseTo(30, within(1e-4));
  }

  @Test
  void narrowingDropsTheWideBlocksOfBothSides() {
    List<Shape> sides = List.of(new Shape(1, 2, List.of(2, 1)), new Shape(1, 1, List.of(2)));
    assertThat(
            Compression.narrowing(sides).apply(RowVector.dense(1, 2, 3, 4, 5, 6, 7, 8)).toArray())
        .containsExactly(1, 2, 6);
  }
}
