package coupledml.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.model.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The inner products of one dictionary with the atoms chosen so far, by any run and on either side.
 * They are kept by segment, so one scan for an atom serves every λ and fold that picks it.
 */
final class GramColumns {
  private static final long SCAN_CELLS = 8L << 20;

  private final ColumnTable table;
  private final List<Atom> atoms;
  private final int width;
  private final boolean precise;
  private final AtomStore store;
  private final Map<Integer, double[][]> own = new HashMap<>();
  private final Map<Integer, double[]> crossed = new HashMap<>();
  private final double[][] withLabels;
  private final double[][] withOnes;

  GramColumns(ColumnTable table, List<Atom> atoms, int width, @Nullable Cluster cluster) {
    this.table = table;
    this.atoms = atoms;
    this.width = width;
    this.precise = cluster == null;
    this.store = new AtomStore(table, atoms, width, cluster);
    double[] labels = new double[table.rows()];
    Arrays.setAll(labels, i -> i < table.labeled() ? table.weights()[i] * table.labels()[i] : 0);
    List<double[][]> first = store.products(new double[][] {labels, table.weights()});
    this.withLabels = first.get(0);
    this.withOnes = first.get(1);
  }

  /** Scans for whichever of these atoms, of this dictionary and of the other, are new. */
  void fetch(Set<Integer> ownAtoms, GramColumns other, Set<Integer> otherAtoms) {
    List<Integer> newOwn = ownAtoms.stream().filter(atom -> !own.containsKey(atom)).toList();
    List<Integer> newOther =
        otherAtoms.stream().filter(atom -> !crossed.containsKey(atom)).toList();
    int count = newOwn.size() + newOther.size();
    List<double[][]> products =
        products(
            count,
            k ->
                k < newOwn.size()
                    ? vector(newOwn.get(k))
                    : other.vector(newOther.get(k - newOwn.size())));
    for (int k = 0; k < count; k++) {
      if (k < newOwn.size()) {
        own.put(newOwn.get(k), products.get(k));
      } else {
        crossed.put(newOther.get(k - newOwn.size()), products.get(k)[table.segments().size() - 1]);
      }
    }
  }

  /** The products with some weighted vectors, in as many scans as keep the broadcast small. */
  List<double[][]> products(int count, IntFunction<double[]> vectors) {
    int batch = (int) Math.max(2, SCAN_CELLS / table.rows() / 2 * 2);
    List<double[][]> products = new ArrayList<>();
    for (int from = 0; from < count; from += batch) {
      products.addAll(
          store.products(
              IntStream.range(from, Math.min(count, from + batch))
                  .parallel()
                  .mapToObj(vectors)
                  .toArray(double[][]::new)));
    }
    return products;
  }

  /** An atom's weighted values, rounded as the store rounds them so that all products agree. */
  private double[] vector(int atom) {
    return AtomBlock.of(table, List.of(atoms.get(atom)), width, precise)
        .weighted(0, table.weights());
  }

  List<Atom> atoms() {
    return atoms;
  }

  double[][] norms() {
    return store.norms();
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
