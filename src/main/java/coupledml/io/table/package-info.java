/**
 * Reads users' files of every supported format as rows of cells. Internal.
 *
 * <h2>Why the parser is our own</h2>
 *
 * <p>The parser is our own. Spark's CSV source neither names a bad row's line nor reads such files
 * in parallel. univocity, the parser that Spark brings, counts characters, not bytes, so it cannot
 * say where a task's share of a file begins, and after a quote that is never closed it takes the
 * rest of the file for one field, without an error. The tests read back what univocity writes.
 *
 * <h2>Parquet and ORC</h2>
 *
 * <p>Of Parquet and ORC, only the columns in use are read. {@code predict} copies the others
 * without decoding them, and keeps the rows in order without a shuffle, so a row group is scored by
 * one task.
 */
@NullMarked
package coupledml.io.table;

import org.jspecify.annotations.NullMarked;
