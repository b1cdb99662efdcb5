package coupledml.model;

import java.util.List;

/**
 * Makes the atoms that forward selection chooses from. To add your own, implement this in a public
 * class with a constructor that takes no arguments, and give its name as the {@code dictionary}
 * param.
 */
public interface Dictionary {

  /**
   * Creates the atoms for one model. It is called once for the student, on X, and once for the
   * teacher, on (X, W). The result must depend only on the arguments.
   *
   * @param sample the labeled rows followed by some unlabeled rows, scaled as the atoms will
   *     receive them
   * @param size the {@code dictionarySize} param
   */
  List<Atom> atoms(List<double[]> sample, int size, long seed);
}
