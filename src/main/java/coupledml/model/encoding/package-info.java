/**
 * Turns the cells of a table into numbers, alike in training and in scoring. Internal.
 *
 * <h2>Far values</h2>
 *
 * <p>A value is far if it lies more than three times the training range beyond that range, or
 * farther where the column has a heavy tail. Outliers do not count towards the range.
 *
 * <p>A model whose encoding has no {@code range} warns of no far value, and takes a numeric column
 * for two-valued if its training mean lies between 0 and 1.
 */
@NullMarked
package coupledml.model.encoding;

import org.jspecify.annotations.NullMarked;
