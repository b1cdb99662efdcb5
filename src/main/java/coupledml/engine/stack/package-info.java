/**
 * Four families of models for few labels, and their stack by held-out labels. Internal.
 *
 * <h2>What a wide block becomes without labels</h2>
 *
 * <ul>
 *   <li>Over 24 categories: indicators for the 12 commonest that 1% of the rows have, and the log
 *       of the category's count
 *   <li>Text: up to 16 principal components
 *   <li>Over 24 tags, or over 100 features of a vector that are each set in under 5% of the rows:
 *       both those indicators and those components
 *   <li>40 or more rare categories of smaller columns, each in under 2% of the rows and 40 rows:
 *       nothing but one shared price
 *   <li>Numbers past 1,024: up to 64 components
 * </ul>
 *
 * <h2>Prices</h2>
 *
 * <p>Each such block may add one column: a ridge on up to 25,000 of its features, fitted out of
 * fold to what the other columns leave. For a base model the targets are labels. For a student they
 * are also the teacher's predictions, so a category that no label has seen gets its price. An
 * unseen one gets the common price. A price that saves under six rows' errors is dropped.
 */
@NullMarked
package coupledml.engine.stack;

import org.jspecify.annotations.NullMarked;
