/** Alternating Forward Selection over large dictionaries: the paper's Algorithm 1. Internal. */
@NullMarked
package coupledml.dictionary;

import org.jspecify.annotations.NullMarked;
