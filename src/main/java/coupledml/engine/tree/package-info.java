/**
 * Grows regression trees from histograms, for both forests and boosting. Internal.
 *
 * <p>{@link coupledml.engine.tree.Bins} cuts each column into at most 256 bins, so that a {@link
 * coupledml.engine.tree.BinnedTable} holds one byte for each value. {@link
 * coupledml.engine.tree.TreeGrower} grows the trees of a forest, with {@code SplitSearch} to find
 * each split. {@link coupledml.engine.tree.Booster} runs gradient boosting. Its trees come from
 * {@code LeafwiseGrower}, which sums {@code PackedBins} into a {@code Histogram} for each leaf.
 */
@NullMarked
package coupledml.engine.tree;

import org.jspecify.annotations.NullMarked;
