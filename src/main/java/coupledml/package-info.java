/** What every layer may use: the error for bad input, which is public API, and the version. */
@NullMarked
package coupledml;

import org.jspecify.annotations.NullMarked;
