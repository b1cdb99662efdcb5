package coupledml.learner.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.model.Atom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cache of the inner products of one dictionary's atoms with every atom that any run has chosen,
 * for f or for g. The products are kept separately for each segment of the table, so one scan for
 * an atom serves every λ and fold that picks it.
 */
final class GramColumns {
  private final ColumnTable table;
  private final List<Atom> atoms;
  private final int width;
  private final InnerProducts source;
  private final @Nullable AtomGram unlabeled;
  private final int first;
  private final Map<Integer, double[][]> own = new HashMap<>();
  private final Map<Integer, double[]> crossed = new HashMap<>();
  private final double[][] norms;
  private final double[][] withLabels;
  private final double[][] withOnes;

  /**
   * Creates the cache.
   *
   * @param source computes inner products over the table
   * @param unlabeled the products over the unlabeled rows, if the table does not hold those rows
   * @param first the index of this dictionary's first atom in that matrix
   */
  GramColumns(
      ColumnTable table,
      List<Atom> atoms,
      int width,
      InnerProducts source,
      @Nullable AtomGram unlabeled,
      int first) {
    this.table = table;
    this.atoms = atoms;
    this.width = width;
    this.source = source;
    this.unlabeled = unlabeled;
    this.first = first;
    this.norms = source.norms();
    if (unlabeled != null) {
      Arrays.setAll(norms[norms.length - 1], atom -> unlabeled.product(first + atom, first + atom));
    }
    double[] labels = new double[table.rows()];
    Arrays.setAll(labels, i -> i < table.labeled() ? table.weights()[i] * table.labels()[i] : 0);
    List<double[][]> found = source.withVectors(new double[][] {labels, table.weights()});
    this.withLabels = found.get(0);
    this.withOnes = completed(found.get(1), AtomGram.ONE);
  }

  /**
   * Fills in the products over the unlabeled rows, if the table does not hold those rows.
   *
   * @param position the index in the {@link AtomGram} of the function that the atoms are multiplied
   *     with
   */
  private double[][] completed(double[][] bySegment, int position) {
    if (unlabeled != null) {
      bySegment[bySegment.length - 1] = unlabeled.products(position, first, atoms.size());
    }
    return bySegment;
  }

  /**
   * Returns a function's weighted sum within each segment.
   *
   * @param weighted the function's values on the table, times the rows' weights
   * @param position the function's index in the {@link AtomGram}
   */
  double[] sums(double[] weighted, int position) {
    double[] sums = table.segmentSums(weighted);
    if (unlabeled != null) {
      sums[sums.length - 1] = unlabeled.product(AtomGram.ONE, position);
    }
    return sums;
  }

  /** Returns whether {@link #fetch} would find all of these atoms cached. */
  boolean has(Set<Integer> ownAtoms, Set<Integer> otherAtoms) {
    return own.keySet().containsAll(ownAtoms) && crossed.keySet().containsAll(otherAtoms);
  }

  /**
   * Computes the inner products with those of the given atoms that are not cached yet. The atoms
   * come from this dictionary and from the other side's.
   */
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
    newOwn.forEach(atom -> own.put(atom, completed(products.next(), first + atom)));
    newOther.forEach(
        atom ->
            crossed.put(atom, completed(products.next(), other.first + atom)[norms.length - 1]));
  }

  private InnerProducts.Sided sided(int atom) {
    return new InnerProducts.Sided(atoms.get(atom), width);
  }

  /**
   * Returns each teacher's inner products with the atoms, and its sums.
   *
   * @param weighted each teacher's values on the table, times the rows' weights
   */
  List<Run.TeacherProducts> teacherProducts(double[][] weighted) {
    List<double[][]> products = source.withVectors(weighted);
    return IntStream.range(0, weighted.length)
        .mapToObj(
            k ->
                new Run.TeacherProducts(
                    completed(products.get(k), AtomGram.FIRST_TEACHER + k),
                    sums(weighted[k], AtomGram.FIRST_TEACHER + k)))
        .toList();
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

  /** Returns the inner products, over the unlabeled rows, with an atom of the other dictionary. */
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
