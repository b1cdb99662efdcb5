/**
 * Numerical building blocks that do not depend on Spark. Internal.
 *
 * <p>{@link coupledml.math.RowVector} is the dense or sparse row that every layer passes around.
 * {@link coupledml.math.ColumnStats}, {@link coupledml.math.Moments} and {@link
 * coupledml.math.Extremes} summarise rows in forms that can be merged across partitions. {@link
 * coupledml.math.Cholesky}, {@link coupledml.math.LuFactor} and {@link coupledml.math.QuasiNewton}
 * solve equations, using the loops in {@link coupledml.math.Blas}.
 *
 * <p>{@link coupledml.math.Hashes} and {@link coupledml.math.ExactSum} keep results independent of
 * the order of the rows, and {@link coupledml.math.Cancellation} lets a long computation be
 * interrupted.
 */
@NullMarked
package coupledml.math;

import org.jspecify.annotations.NullMarked;
