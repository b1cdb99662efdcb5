/**
 * Reads users' files and frames as rows of cells. Internal.
 *
 * <p>{@link coupledml.io.table.TableReader} detects the format and returns a {@link
 * coupledml.io.table.Table}, whose source yields {@link coupledml.io.table.TableRow}s. Each format
 * has one class that opens it: {@code DelimitedTable}, {@code JsonTable}, {@code WorkbookTable},
 * {@code TypedTable} for Parquet and ORC, {@code LoggedTable} for Delta, Iceberg and Hudi, and
 * {@link coupledml.io.table.CatalogTable}. {@link coupledml.io.table.FrameTable} and {@link
 * coupledml.io.table.LocalRows} wrap a caller's frame.
 *
 * <p>For text files, {@code TextFiles} detects the encoding, {@code Splitter} divides large files
 * among tasks, and {@code RecordParser} or {@code JsonRecords} reads each part. This package does
 * not interpret the cells, which is the job of {@code columns}.
 */
@NullMarked
package coupledml.io.table;

import org.jspecify.annotations.NullMarked;
