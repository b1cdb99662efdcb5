/** The tree engine: bins, histograms and growing, for any ensemble. Internal. */
@NullMarked
package coupledml.engine.tree;

import org.jspecify.annotations.NullMarked;
