package coupledml.engine.data;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.RowVector;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CopiesTest {
  private static final List<Example> ROWS = Curved.labelFirst(60, Curved.rows(1, 400));

  private static List<Example> withCopies(List<Example> rows, UnaryOperator<Example> change) {
    return Stream.concat(rows.stream(), rows.stream().filter(Example::isLabeled).map(change))
        .toList();
  }

  private static LabeledSample sample(List<Example> rows, int limit) {
    return LinearFits.profile(rows, new Folding(5, false, 0), limit).sample(false);
  }

  /** The most folds that the rows of one (X, W), or of one X, fall into. */
  private static int mostFolds(LabeledSample sample, boolean withW) {
    return IntStream.range(0, sample.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                i ->
                    Arrays.toString(sample.rows().get(i).x().values())
                        + (withW ? sample.rows().get(i).w().get(0) : ""),
                Collectors.mapping(i -> sample.foldOf()[i], Collectors.toSet())))
        .values()
        .stream()
        .mapToInt(java.util.Set::size)
        .max()
        .orElseThrow();
  }

  /** At 170 rows the sample is not complete, and folds follow from hashes. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 170})
  void copiesShareAFoldAndCountOnce(int limit) {
    List<Example> thrice =
        Stream.concat(withCopies(ROWS, row -> row).stream(), ROWS.stream().limit(60)).toList();
    LabeledSample sample = sample(thrice, limit);
    assertThat(mostFolds(sample, false)).isOne();
    assertThat(sample.clusters()).isEqualTo(60);
    assertThat(sample.foldsInUse()).isEqualTo(5);
  }

  @Test
  void soDoThoseThatAJoinGaveAnotherWOrLabel() {
    assertThat(
            mostFolds(sample(withCopies(ROWS, row -> row.withW(RowVector.dense(7))), 999), false))
        .isOne();
    assertThat(mostFolds(sample(withCopies(ROWS, row -> Generated.withLabel(row, 7)), 999), false))
        .isOne();
  }

  private static Example flags(Example row) {
    return Generated.withX(row, Arrays.stream(row.x().values()).map(Math::signum).toArray());
  }

  @Test
  void whereXIsCoarseWTellsCopiesApart() {
    LabeledSample sample =
        sample(withCopies(ROWS.stream().map(CopiesTest::flags).toList(), row -> row), 999);
    assertThat(mostFolds(sample, true)).isOne();
    assertThat(sample.clusters()).isEqualTo(60);
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 400})
  void rowsThatAreEqualByChanceAreNoCopies(int labeled) {
    List<Example> coarse =
        Curved.labelFirst(
            labeled,
            Curved.rows(
                1,
                400,
                (row, random) ->
                    Generated.withLabel(flags(row), Math.signum(row.label()))
                        .withW(RowVector.dense(Math.signum(row.w().get(0))))));
    assertThat(sample(coarse, 999).clusters()).isEqualTo(labeled);
    assertThat(LinearFits.tuned(coarse).summary().warnings())
        .noneMatch(warning -> warning.contains("copies"));
  }

  @Test
  void theComparisonIsNotFlatteredByCopies() {
    List<Example> wide = Generated.rows(1, 40, 200, 30, 1, 1, 1);
    assertThat(LinearFits.tuned(withCopies(wide, row -> row)).summary().heldOut().labeledOnly())
        .isGreaterThan(0.8 * LinearFits.tuned(wide).summary().heldOut().labeledOnly());
  }
}
