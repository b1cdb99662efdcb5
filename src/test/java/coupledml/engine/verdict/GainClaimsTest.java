package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Summary;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What the report says of a gain must be possible, and must not promise what nobody knows. */
class GainClaimsTest {
  @Test
  void noErrorFallsByMoreThanAllOfIt() {
    for (int seed = 0; seed < 25; seed++) {
      Summary summary = LinearFits.tuned(Generated.rows(seed, 8, 300, 3, 1, 2, 0.2)).summary();
      double error = summary.heldOut().labeledOnly();

      assertThat(summary.gain().estimate())
          .isBetween(summary.gain().low(), summary.gain().high())
          .isLessThan(error);
      assertThat(summary.gain().high()).isLessThanOrEqualTo(error);
      assertThat(summary.placeboGain().high()).isLessThanOrEqualTo(error);
      double errorWithoutW = summary.teacherGain().estimate() / summary.teacherShare().estimate();
      assertThat(summary.teacherGain().high()).isLessThanOrEqualTo(errorWithoutW * (1 + 1e-9));
      assertThat(
              Pattern.compile("(-?[\\d.]+)%(?! higher)").matcher(summary.explanation()).results())
          .allMatch(found -> Double.parseDouble(found.group(1)) <= 100);
    }
  }

  private static String sentence(double gain, double deviation) {
    return Verdict.of(new GainEstimate(gain, deviation * deviation, 0, 100, true), 0, 1, false)
        .sentence();
  }

  @Test
  void anUnclearVerdictPromisesNoNumberOfLabels() {
    for (double deviation : new double[] {0.06, 0.1, 0.2, 0.4}) {
      assertThat(sentence(0.1, deviation))
          .startsWith("It is unclear")
          .doesNotContainPattern("\\d more");
    }
  }

  @Test
  void aGainTooSmallToCountIsNotCalledALowerError() {
    assertThat(sentence(0.0002, 0.001))
        .contains("did not help", "about the same")
        .doesNotContain("lower");
    assertThat(sentence(0.004, 0.0025)).contains("did not help").doesNotContain("lower");
    assertThat(sentence(-0.0002, 0.0001)).doesNotContain("higher", "-0.0%");
    assertThat(sentence(-0.05, 0.01)).contains("did not help", "5.0% higher");
    assertThat(sentence(0.0002, 0.00001)).contains("helped", "less than 0.1% lower");
  }
}
