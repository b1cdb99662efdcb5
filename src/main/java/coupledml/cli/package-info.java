/**
 * The command line. Its commands, flags and exit statuses are public API; these classes, apart from
 * {@link coupledml.cli.Main#main}, are not.
 */
@NullMarked
package coupledml.cli;

import org.jspecify.annotations.NullMarked;
