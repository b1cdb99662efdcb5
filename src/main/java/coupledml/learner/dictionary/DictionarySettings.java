package coupledml.learner.dictionary;

import org.jspecify.annotations.Nullable;

/**
 * The dictionary learner's settings. Whatever is null is tuned, or takes the dictionary's own
 * default.
 *
 * @param dictionary {@code rbf}, {@code projection}, {@code columns}, or a class name
 * @param refit true to refit the chosen atoms by ridge regression, and false to keep f as the last
 *     round left it
 */
public record DictionarySettings(
    String dictionary, @Nullable Integer size, @Nullable Integer atoms, @Nullable Boolean refit) {

  /**
   * Returns whether the atoms are linear. If so, the teacher and the labeled-only model are linear
   * too.
   */
  boolean isLinear() {
    return dictionary.equals("projection") || dictionary.equals("columns");
  }
}
