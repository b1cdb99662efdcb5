package coupledml.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.model.Atom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The inner products of one dictionary with the atoms chosen so far, by any run and on either side.
 * They are kept by segment, so one scan for an atom serves every λ and fold that picks it.
 */
final class GramColumns {
  private final List<Atom> atoms;
  private final int width;
  private final InnerProducts source;
  private final Map<Integer, double[][]> own = new HashMap<>();
  private final Map<Integer, double[]> crossed = new HashMap<>();
  private final double[][] norms;
  private final double[][] withLabels;
  private final double[][] withOnes;

  GramColumns(ColumnTable table, List<Atom> atoms, int width, InnerProducts source) {
    this.atoms = atoms;
    this.width = width;
    this.source = source;
    this.norms = source.norms();
    double[] labels = new double[table.rows()];
    Arrays.setAll(labels, i -> i < table.labeled() ? table.weights()[i] * table.labels()[i] : 0);
    List<double[][]> first = source.withVectors(new double[][] {labels, table.weights()});
    this.withLabels = first.get(0);
    this.withOnes = first.get(1);
  }

  /** Scans for whichever of these atoms, of this dictionary and of the other, are new. */
  void fetch(Set<Integer> ownAtoms, GramColumns other, Set<Integer> otherAtoms) {
    List<Integer> newOwn = ownAtoms.stream().filter(atom -> !own.containsKey(atom)).toList();
    List<Integer> newOther =
        otherAtoms.stream().filter(atom -> !crossed.containsKey(atom)).toList();
    Iterator<double[][]> products =
        source
            .withAtoms(
                Stream.concat(newOwn.stream().map(this::sided), newOther.stream().map(other::sided))
                    .toList())
            .iterator();
    newOwn.forEach(atom -> own.put(atom, products.next()));
    newOther.forEach(atom -> crossed.put(atom, products.next()[norms.length - 1]));
  }

  private InnerProducts.Sided sided(int atom) {
    return new InnerProducts.Sided(atoms.get(atom), width);
  }

  List<double[][]> withVectors(double[][] vectors) {
    return source.withVectors(vectors);
  }

  List<Atom> atoms() {
    return atoms;
  }

  double[][] norms() {
    return norms;
  }

  double[][] column(int atom) {
    return requireNonNull(own.get(atom));
  }

  /** The products, over the unlabeled rows, with an atom of the other dictionary. */
  double[] crossColumn(int otherAtom) {
    return requireNonNull(crossed.get(otherAtom));
  }

  double[][] withLabels() {
    return withLabels;
  }

  double[][] withOnes() {
    return withOnes;
  }
}
