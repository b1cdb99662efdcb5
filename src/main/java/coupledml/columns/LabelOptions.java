package coupledml.columns;

import org.jspecify.annotations.Nullable;

/**
 * The user's options for the label.
 *
 * @param unlabeled the label that means "no label"
 * @param task null when the label's values decide
 * @param classifier whether the learner needs classes, and so takes whole numbers as classes
 */
public record LabelOptions(
    @Nullable String positive,
    @Nullable String unlabeled,
    @Nullable Task task,
    boolean classifier) {

  /** What {@code --task} names. */
  public enum Task {
    REGRESSION,
    CLASSIFICATION
  }
}
