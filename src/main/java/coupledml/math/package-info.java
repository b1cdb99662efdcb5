/** Dense algebra and solvers, free of Spark. Internal. */
@NullMarked
package coupledml.math;

import org.jspecify.annotations.NullMarked;
