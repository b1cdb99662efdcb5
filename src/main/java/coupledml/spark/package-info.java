/**
 * Public API: the Pipeline stages. A stage only translates params and columns; the learners do the
 * work.
 */
@NullMarked
package coupledml.spark;

import org.jspecify.annotations.NullMarked;
