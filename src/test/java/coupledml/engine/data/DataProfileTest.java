package coupledml.engine.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataProfileTest {

  @Test
  void classesAreSpreadEvenlyOverFolds() {
    List<Example> drawn = Generated.rows(1, 100, 10, 2, 1, 1, 1);
    List<Example> rows =
        IntStream.range(0, 100)
            .mapToObj(i -> Generated.withLabel(drawn.get(i), i < 10 ? 1 : 0))
            .toList();
    LabeledSample sample = LinearFits.profile(rows, new Folding(5, false, 0), 1000).sample(true);
    for (int fold = 0; fold < 5; fold++) {
      assertThat(sample.inFold(fold)).hasSize(20);
      assertThat(
              Arrays.stream(sample.inFold(fold))
                  .mapToDouble(i -> sample.rows().get(i).label())
                  .sum())
          .isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 60})
  void aGroupNeverSpansFolds(int sampleLimit) {
    List<Example> drawn = Generated.rows(2, 120, 0, 2, 1, 1, 1);
    List<Example> rows =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    new Example(
                        drawn.get(i).x(), drawn.get(i).w(), drawn.get(i).label(), 1, i % 17))
            .toList();
    LabeledSample sample =
        LinearFits.profile(rows, new Folding(4, true, 0), sampleLimit).sample(false);
    Map<Long, Set<Integer>> folds =
        IntStream.range(0, sample.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> sample.rows().get(i).group(),
                    Collectors.mapping(i -> sample.foldOf()[i], Collectors.toSet())));
    assertThat(folds.values()).allSatisfy(inGroup -> assertThat(inGroup).hasSize(1));
    assertThat(sample.foldsInUse()).isEqualTo(4);
  }

  @Test
  void theSeedDealsOtherFolds() {
    List<Example> rows = Generated.rows(3);
    Function<Long, List<Example>> firstFold =
        seed ->
            LinearFits.profile(rows, new Folding(3, false, seed), 100).sample(false).outsideFold(0);
    assertThat(firstFold.apply(1L)).isEqualTo(firstFold.apply(1L));
    assertThat(new HashSet<>(firstFold.apply(1L))).isNotEqualTo(new HashSet<>(firstFold.apply(2L)));
  }

  @Test
  void copiesOfFewRowsDoNotCrowdOutTheRest() {
    List<Example> rows =
        IntStream.range(0, 8000)
            .mapToObj(i -> new Example(RowVector.dense(i % 4), RowVector.dense(0), i % 8, 1, 0))
            .toList();
    LabeledSample sample = LinearFits.profile(rows, new Folding(5, false, 0), 100).sample(false);
    assertThat(sample.size()).isBetween(90, 100);
    assertThat(sample.rows().stream().mapToDouble(Example::weight).sum())
        .isCloseTo(8000, within(1e-6));
    assertThat(sample.outsideFold(0).stream().map(Example::label).distinct()).hasSize(8);
  }

  @Test
  void aSampleOfWideRowsIsBoundedByItsEntriesInAnyOrder() {
    List<Example> rows =
        IntStream.range(0, 12)
            .mapToObj(i -> new Example(RowVector.dense(new double[900_000 + i]), null, i, 1, 0))
            .toList();
    DistinctRows whole = new DistinctRows(100, 0);
    DistinctRows first = new DistinctRows(100, 0);
    DistinctRows rest = new DistinctRows(100, 0);
    rows.forEach(row -> whole.offer(row, spare -> {}));
    rows.forEach(row -> (row.label() < 2 ? first : rest).offer(row, spare -> {}));
    first.merge(rest, spare -> {});
    List<Long> kept = whole.draw(100).stream().map(DistinctRows.Drawn::hash).toList();
    assertThat(kept)
        .hasSize(8)
        .isEqualTo(first.draw(100).stream().map(DistinctRows.Drawn::hash).toList());
  }
}
