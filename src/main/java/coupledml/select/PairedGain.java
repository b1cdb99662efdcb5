package coupledml.select;

import coupledml.data.Example;
import coupledml.data.LabeledSample;
import coupledml.model.Summary;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The weighted mean of paired differences in error, with a 95% Student interval. Rows of one group
 * are not independent, so with groups the standard error is taken over whole groups.
 */
final class PairedGain {
  /**
   * Each row is scored by models that the other rows trained, so a pair of rows can meet twice,
   * once in either row's error. The true variance therefore lies between one and two times the
   * sample variance; this is the middle.
   */
  private static final double SHARED_TRAINING = 1.5;

  private PairedGain() {}

  static Summary.Gain of(double[] baseline, double[] model, LabeledSample sample) {
    Map<Long, double[]> units = new TreeMap<>();
    double weight = 0;
    double sum = 0;
    for (int i = 0; i < sample.size(); i++) {
      Example row = sample.rows().get(i);
      double[] unit =
          units.computeIfAbsent(sample.grouped() ? row.group() : i, unused -> new double[2]);
      double difference = row.weight() * (baseline[i] - model[i]);
      unit[0] += row.weight();
      unit[1] += difference;
      weight += row.weight();
      sum += difference;
    }
    double estimate = sum / weight;
    double squares = 0;
    for (double[] unit : units.values()) {
      squares += Math.pow(unit[1] - estimate * unit[0], 2);
    }
    int count = units.size();
    double error = Math.sqrt(SHARED_TRAINING * squares * count / (count - 1)) / weight;
    double margin = error * new TDistribution(null, count - 1).inverseCumulativeProbability(0.975);
    return new Summary.Gain(
        estimate, estimate - margin, estimate + margin, count, sample.grouped());
  }
}
