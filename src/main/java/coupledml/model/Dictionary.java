package coupledml.model;

import java.util.List;

/**
 * Makes the atoms that forward selection chooses from. To add your own, implement this in a public
 * class with a constructor that takes no arguments, and give its name as the {@code dictionary}
 * param.
 */
public interface Dictionary {

  /**
   * Makes one side's atoms. It is called once for X and once for (X, W), and must depend on nothing
   * but its arguments.
   *
   * @param sample the labeled rows and then some unlabeled ones, as atoms will see them
   * @param size the {@code dictionarySize} param
   */
  List<Atom> atoms(List<double[]> sample, int size, long seed);
}
