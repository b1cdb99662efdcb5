/** Coupled logistic and softmax regression on soft labels. Internal. */
@NullMarked
package coupledml.learner.logistic;

import org.jspecify.annotations.NullMarked;
