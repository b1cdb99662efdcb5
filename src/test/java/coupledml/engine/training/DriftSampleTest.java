package coupledml.engine.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DriftSampleTest {
  private final Random random = new Random(0);

  /** The only feature of the rows that a profile with samples of 400 rows yields. */
  private static List<Double> sampled(List<Example> rows) {
    DataProfile<?> profile =
        DataProfile.of(
            rows, Layout.numbered(1, 1), UnlabeledSample.plan(new Folding(2, false, 0), 400));
    return DriftSample.rows(profile, profile.sample(false).rows()).stream()
        .map(x -> x.get(0))
        .toList();
  }

  private static double share(List<Double> values, int wholePart) {
    return (double) values.stream().filter(value -> (int) (double) value == wholePart).count()
        / values.size();
  }

  private Example row(double x, boolean hasW, boolean labeled) {
    RowVector w = hasW ? RowVector.dense(random.nextGaussian()) : null;
    return new Example(RowVector.dense(x), w, labeled ? random.nextGaussian() : Double.NaN, 1, 0);
  }

  @Test
  void eachKindOfRowHasItsShareOfTheTableInAnyOrder() {
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      int kind = i % 10 == 0 ? 0 : i % 10 < 7 ? 1 : 2;
      rows.add(row(kind + random.nextDouble(), kind < 2, kind == 0));
    }
    List<Double> sample = sampled(rows);
    assertThat(share(sample, 0)).isCloseTo(0.1, within(0.005));
    assertThat(share(sample, 1)).isCloseTo(0.6, within(0.005));

    Collections.shuffle(rows, random);
    assertThat(sampled(rows)).isEqualTo(sample);
  }

  @Test
  void copiesOfARowCountAsOftenAsTheyOccur() {
    List<Example> rows = new ArrayList<>(List.of(row(1, true, true), row(2, true, true)));
    rows.addAll(Collections.nCopies(2700, row(0, true, false)));
    for (int i = 0; i < 300; i++) {
      rows.add(row(1 + random.nextDouble(), true, false));
    }
    assertThat(share(sampled(rows), 0)).isCloseTo(0.9, within(0.03));
  }
}
