/**
 * A summary as text and as a page, and the charts that the page and the experiments draw. Internal.
 */
@NullMarked
package coupledml.report;

import org.jspecify.annotations.NullMarked;
