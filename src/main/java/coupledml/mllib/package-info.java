/** The alternation over Spark's own regressors. Internal. */
@NullMarked
package coupledml.mllib;

import org.jspecify.annotations.NullMarked;
