package coupledml.job;

import java.util.Objects;

/**
 * What {@code predict} adds to a table. {@link NamedOptions} fills them.
 *
 * @param prefix what stands before the names of the new columns
 */
public record PredictOptions(String prefix) {
  public PredictOptions {
    prefix = Objects.requireNonNullElse(prefix, "");
  }
}
