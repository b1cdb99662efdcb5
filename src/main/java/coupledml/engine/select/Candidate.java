package coupledml.engine.select;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One way to fit f, with every hyperparameter fixed.
 *
 * @param settings the hyperparameters that only this learner or method has, as numbers and strings
 */
public record Candidate(
    Method method,
    @Nullable Double lambda,
    @Nullable Double alphaF,
    @Nullable Double alphaG,
    Map<String, Object> settings)
    implements Serializable {

  public Candidate {
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
  }

  public static Candidate of(
      Method method, @Nullable Double lambda, @Nullable Double alphaF, @Nullable Double alphaG) {
    return new Candidate(method, lambda, alphaF, alphaG, Map.of());
  }

  public Candidate with(String name, Object value) {
    Map<String, Object> more = new TreeMap<>(settings);
    more.put(name, value);
    return new Candidate(method, lambda, alphaF, alphaG, more);
  }

  public Candidate withLambda(double value) {
    return new Candidate(method, value, alphaF, alphaG, settings);
  }

  /** Returns a numeric setting, which this candidate must have. */
  public double number(String name) {
    return ((Number) requireNonNull(settings.get(name), name)).doubleValue();
  }
}
