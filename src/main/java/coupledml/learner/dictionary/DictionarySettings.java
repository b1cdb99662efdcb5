package coupledml.learner.dictionary;

import org.jspecify.annotations.Nullable;

/**
 * What the user fixed; whatever is null is tuned or takes the dictionary's own default.
 *
 * @param dictionary {@code rbf}, {@code projection}, {@code columns}, or a class name
 * @param refit true for the post-selection refit, false for the iterate
 */
public record DictionarySettings(
    String dictionary, @Nullable Integer size, @Nullable Integer atoms, @Nullable Boolean refit) {

  /** Whether the atoms are linear, so that the teacher and labeled-only model should be too. */
  boolean isLinear() {
    return dictionary.equals("projection") || dictionary.equals("columns");
  }
}
