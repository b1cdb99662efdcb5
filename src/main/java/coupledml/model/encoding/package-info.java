/**
 * Turns the cells of a table into numbers, in the same way for training and scoring. Internal.
 *
 * <p>An {@link coupledml.model.encoding.Encoding} has one {@link
 * coupledml.model.encoding.ColumnEncoding} for each column. Each kind of column is a record that
 * writes its features, names them, and exports itself to ONNX and SQL. The records are saved with
 * the model. The package {@code columns} fits them to a table.
 *
 * <p>The other classes parse cells: {@link coupledml.model.encoding.Numbers}, {@link
 * coupledml.model.encoding.Dates} and {@link coupledml.model.encoding.Tokenizer} read numbers,
 * dates and text, {@link coupledml.model.encoding.Cells} normalises categories, and {@link
 * coupledml.model.encoding.MissingValues} recognises missing cells.
 */
@NullMarked
package coupledml.model.encoding;

import org.jspecify.annotations.NullMarked;
