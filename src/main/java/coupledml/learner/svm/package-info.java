/**
 * Vapnik's SVM+, which uses W to model the slacks of the labeled rows. Internal.
 *
 * <h2>The solver</h2>
 *
 * <p>The solver is our own interior-point method, because a tuned fit is some 400 solves, too many
 * for a general quadratic solver.
 *
 * <h2>Baselines and calibration</h2>
 *
 * <p>A row without W has a free slack. The labeled-only baseline is the ordinary SVM, and with no
 * use for unlabeled rows Two-Stage equals it. Platt calibration is fitted on held-out margins, or
 * on the training margins when {@code numFolds} is 0 or the held-out ones run against the label.
 */
@NullMarked
package coupledml.learner.svm;

import org.jspecify.annotations.NullMarked;
