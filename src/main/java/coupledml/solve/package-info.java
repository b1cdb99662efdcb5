/** What several learners share. Internal. */
@NullMarked
package coupledml.solve;

import org.jspecify.annotations.NullMarked;
