/** The tree engine: bins, histograms and growing, for any ensemble. Internal. */
@NullMarked
package coupledml.tree;

import org.jspecify.annotations.NullMarked;
