/**
 * Writes an additive, linear or logistic model as SQL. Internal.
 *
 * <p>{@link coupledml.model.sql.SqlModel} writes the whole expression, {@code SumSql} each additive
 * function in it, and {@code Inputs} the way that a term reads its column.
 *
 * <p>SQL is passed around as a list of lines and not as one text, so that indenting it cannot
 * change a column's name that has a line break in it.
 */
@NullMarked
package coupledml.model.sql;

import org.jspecify.annotations.NullMarked;
