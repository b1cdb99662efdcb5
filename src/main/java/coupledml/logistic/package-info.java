/** Coupled logistic and softmax regression on soft labels. Internal. */
@NullMarked
package coupledml.logistic;

import org.jspecify.annotations.NullMarked;
