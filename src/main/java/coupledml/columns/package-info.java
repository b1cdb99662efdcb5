/** Profiles a table's columns and encodes its rows, for training or scoring. Internal. */
@NullMarked
package coupledml.columns;

import org.jspecify.annotations.NullMarked;
