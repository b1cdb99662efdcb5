package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FisherExactTest {
  @ParameterizedTest
  @CsvSource({"0,5,3,4", "5,50,20,50", "4,2048,9,30", "205,2048,120000,1000000", "45,50,50,50"})
  void agreesWithCommonsMath(int before, int rowsBefore, int now, int rowsNow) {
    double expected =
        new HypergeometricDistribution(rowsBefore + rowsNow, before + now, rowsBefore)
            .cumulativeProbability(before);
    assertThat(FisherExact.pValueOfRise(before, rowsBefore, now, rowsNow))
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @Test
  void aShareThatFellIsNoRise() {
    assertThat(FisherExact.pValueOfRise(40, 50, 10, 1000)).isEqualTo(1);
  }
}
