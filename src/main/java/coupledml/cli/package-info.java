/**
 * The command line. Its commands, flags and exit statuses are public API. These classes are not,
 * apart from {@link coupledml.cli.Main#main}.
 *
 * <p>Each command is a picocli class. Those that use Spark extend {@code SparkCommand}, which
 * checks the flags, starts a {@code Session}, and lets {@code StopSignal} cancel the work. The work
 * itself is done in the packages {@code job} and {@code experiment}. {@code Failures} turns an
 * exception into one message and an exit status.
 */
@NullMarked
package coupledml.cli;

import org.jspecify.annotations.NullMarked;
