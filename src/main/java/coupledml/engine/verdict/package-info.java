/** Whether W helped: the comparison, the gain and its interval, and covariate shift. Internal. */
@NullMarked
package coupledml.engine.verdict;

import org.jspecify.annotations.NullMarked;
