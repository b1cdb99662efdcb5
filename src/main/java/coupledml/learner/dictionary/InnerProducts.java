package coupledml.learner.dictionary;

import coupledml.model.Atom;
import java.io.Serializable;
import java.util.List;

/** The inner products of one dictionary's atoms, each result by segment and atom. */
interface InnerProducts {

  /** An atom of either side, and how many leading columns of the table it reads. */
  record Sided(Atom atom, int width) implements Serializable {}

  /** Each atom with itself. */
  double[][] norms();

  List<double[][]> withAtoms(List<Sided> atoms);

  /** With vectors over the rows, which already carry the rows' weights. */
  List<double[][]> withVectors(double[][] vectors);
}
