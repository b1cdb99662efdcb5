/**
 * Internal: training and scoring a table, with typed options. The command line and Python both call
 * this.
 */
@NullMarked
package coupledml.job;

import org.jspecify.annotations.NullMarked;
