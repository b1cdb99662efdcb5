/** Vapnik's SVM+, which uses W to model the slacks of the labeled rows. Internal. */
@NullMarked
package coupledml.learner.svm;

import org.jspecify.annotations.NullMarked;
