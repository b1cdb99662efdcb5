/** The alternation over Spark's own regressors. Internal. */
@NullMarked
package coupledml.learner.mllib;

import org.jspecify.annotations.NullMarked;
