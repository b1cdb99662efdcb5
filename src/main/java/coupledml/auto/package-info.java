/** The auto learner: a stacked teacher, and a blend of students. Internal. */
@NullMarked
package coupledml.auto;

import org.jspecify.annotations.NullMarked;
