package coupledml.learner.dictionary;

import coupledml.model.Atom;
import java.io.Serializable;
import java.util.List;

/**
 * Computes inner products with all the atoms of one dictionary. Each result is indexed by segment
 * and then atom.
 */
interface InnerProducts {

  /** An atom of f or of g, with the number of the table's leading columns that it reads. */
  record Sided(Atom atom, int width) implements Serializable {}

  /** Returns each atom's inner product with itself. */
  double[][] norms();

  List<double[][]> withAtoms(List<Sided> atoms);

  /**
   * Returns the inner products with vectors that have one entry for each row, already multiplied by
   * the row's weight.
   */
  List<double[][]> withVectors(double[][] vectors);
}
