package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnseenRateTest {
  private static final int CATEGORIES = 3000;
  private static final int ROWS = 1000;

  @Test
  void withoutRareCategoriesNoOtherIsExpected() {
    assertThat(UnseenRate.of(new long[] {2, 40, 9}, 1)).isNull();
    assertThat(UnseenRate.of(new long[] {2, 40, 3, 1}, 3)).isEqualTo(new UnseenRate(6, 46));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, CategoryColumn.FEWEST_ROWS})
  void theUsualRateIsExpectedAndAClearlyHigherOneIsNot(int fewestListed) {
    for (int seed = 0; seed < 50; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      long[] counts = new long[CATEGORIES];
      zipf(random).forEach(category -> counts[category]++);
      UnseenRate rate =
          UnseenRate.of(Arrays.stream(counts).filter(n -> n > 0).toArray(), fewestListed);
      long unseen = zipf(random).filter(category -> counts[category] < fewestListed).count();

      assertThat(rate.isExceededBy(unseen, ROWS)).isFalse();
      assertThat(rate.isExceededBy(unseen + ROWS / 4, ROWS)).isTrue();
    }
  }

  private static IntStream zipf(SplittableRandom random) {
    return random.doubles(ROWS).mapToInt(u -> (int) Math.pow(CATEGORIES, u));
  }
}
