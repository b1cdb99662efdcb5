/**
 * Alternating Forward Selection of atoms from large dictionaries, which is the paper's Algorithm 1.
 * Internal. The method and its costs are in docs/dictionary.md.
 *
 * <p>{@link coupledml.learner.dictionary.DictionaryLearner} holds the rows as a {@code
 * ColumnTable}, and starts a {@code Search} over the atoms that {@code Dictionaries} makes. The
 * search advances one {@code Run} for each λ and fold, in a {@code Lockstep}. A run keeps the
 * chosen atoms of f, and those of g, in a {@code Span}. {@code LabeledRidge} fits the labeled-only
 * model and the teacher.
 *
 * <p>A run never reads rows. It needs only the inner products of atoms, which {@code GramColumns}
 * keeps for all runs and gets from these sources:
 *
 * <ul>
 *   <li>{@code AtomStore} scans the cached values of all atoms.
 *   <li>{@code LinearProducts} derives the products of linear atoms from the Gram matrix of the
 *       columns.
 *   <li>{@code AtomGram} sums all products over the unlabeled rows in advance, if those are too
 *       many to broadcast or if that is quicker. {@link coupledml.learner.dictionary.RowSource}
 *       decides.
 * </ul>
 */
@NullMarked
package coupledml.learner.dictionary;

import org.jspecify.annotations.NullMarked;
