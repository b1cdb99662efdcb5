package coupledml.learner.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.cluster.Serialized;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.learner.dictionary.InnerProducts.Sided;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import coupledml.model.predictor.Scaling;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scan and the pass over row blocks, against plain sums of {@link Atom#value}. */
class InnerProductsTest {
  private static final int LABELED = 7;
  private static final Scaling AS_THEY_ARE = new Scaling(new double[3], new double[] {1, 1, 1});
  private static final List<Example> ROWS = weighted(Generated.rows(1, LABELED, 299, 2, 1, 1, 1));

  private static List<Example> weighted(List<Example> rows) {
    return IntStream.range(0, rows.size())
        .mapToObj(i -> rows.get(i).withWeight(0.5 + i % 3))
        .toList();
  }

  private static ColumnTable table() {
    int[] folds = IntStream.range(0, LABELED).map(i -> i < 3 ? 0 : 1).toArray();
    return ColumnTable.of(
        new LabeledSample(ROWS.subList(0, LABELED), folds, 2, true, false),
        AS_THEY_ARE,
        ROWS.stream().skip(LABELED).map(row -> ColumnTable.scaled(row, AS_THEY_ARE)).toList());
  }

  private static List<Atom> atoms(String kind, int count, int width) {
    SplittableRandom random = new SplittableRandom(width);
    return Stream.generate(() -> random.doubles(width, -3, 3).toArray())
        .<Atom>map(
            at -> kind.equals("radial") ? new Atoms.Radial(at, 0.7) : new Atoms.Projection(at))
        .limit(count)
        .toList();
  }

  private static double product(Sided a, Sided b, int from, int to) {
    return ROWS.subList(from, to).stream()
        .mapToDouble(
            row -> {
              double[] z = row.x().followedBy(row.w()).toArray();
              return row.weight()
                  * a.atom().value(Arrays.copyOf(z, a.width()))
                  * b.atom().value(Arrays.copyOf(z, b.width()));
            })
        .sum();
  }

  private static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext());
  }

  @Test
  void roundedRadialValuesAreTheNearestOnTheGrid() {
    double[] distances =
        IntStream.range(0, 5000)
            .mapToDouble(i -> i < 4990 ? i / 1000.0 : Math.pow(10, i - 4989))
            .toArray();
    double[] found = new double[distances.length];
    AtomValues.rounded(List.of(new Atoms.Radial(new double[1], 1)), 1)
        .evaluate(
            new double[][] {distances},
            0,
            found.length,
            (atom, values, from, count) -> System.arraycopy(values, 0, found, from, count));
    assertThat(found)
        .containsExactly(
            Arrays.stream(distances).map(d -> Math.exp(-d * d)).toArray(),
            within(AtomValues.GRID / 2 + 1e-11));
    assertThat(Arrays.stream(found)).allMatch(value -> value % AtomValues.GRID == 0);
  }

  @ParameterizedTest
  @CsvSource({"radial,1e-6", "linear,1e-9"})
  void aScanGivesThePlainSumsAndTheSameBitsOnSpark(String kind, double tolerance) {
    ColumnTable table = table();
    List<Atom> atoms = atoms(kind, 1027, 2);
    List<Sided> chosen =
        List.of(
            new Sided(atoms.get(5), 2),
            new Sided(atoms(kind, 1, 3).get(0), 3),
            new Sided(atoms.get(1026), 2));
    AtomStore store = new AtomStore(table, atoms, 2, null);
    List<double[][]> found = store.withAtoms(chosen);
    for (int s = 0; s < table.segments().size(); s++) {
      ColumnTable.Segment rows = table.segments().get(s);
      for (int a = 0; a < atoms.size(); a += 19) {
        Sided atom = new Sided(atoms.get(a), 2);
        assertThat(store.norms()[s][a])
            .isCloseTo(product(atom, atom, rows.from(), rows.to()), within(tolerance));
        for (int k = 0; k < chosen.size(); k++) {
          assertThat(found.get(k)[s][a])
              .isCloseTo(product(atom, chosen.get(k), rows.from(), rows.to()), within(tolerance));
        }
      }
    }
    try (Cluster cluster = new Cluster(context(), table)) {
      assertThat(new AtomStore(table, atoms, 2, cluster).withAtoms(chosen).toArray())
          .isEqualTo(found.toArray());
    }
  }

  /** So many radial atoms take two strips, and each of their values is rounded by up to 1.5e-8. */
  @ParameterizedTest
  @CsvSource({"radial,3000,1e-5", "linear,90,1e-9"})
  void rowBlocksGiveThePlainSums(String kind, int sizeOfG, double tolerance) {
    RowBlocks blocks =
        new RowBlocks(
            context()
                .parallelize(ROWS.stream().map(Serialized::new).toList(), 1)
                .map(Serialized::get),
            AS_THEY_ARE,
            2);
    TeacherFit teacher =
        new TeacherFit(new AtomSum(2, List.of(new Atoms.Coordinate(0)), new double[] {3}), 2, 3);
    AtomGram.Basis basis =
        new AtomGram.Basis(List.of(teacher), atoms(kind, 1, 2), 2, atoms(kind, sizeOfG, 3), 3);
    AtomGram gram =
        kind.equals("radial") ? AtomGram.of(blocks, basis) : AtomGram.ofLinear(blocks, basis);
    List<Sided> all =
        new ArrayList<>(
            List.of(
                new Sided(row -> 1, 0),
                new Sided(row -> 2 + 3 * row[2], 3),
                new Sided(basis.ofF().get(0), 2)));
    basis.ofG().forEach(atom -> all.add(new Sided(atom, 3)));
    for (int a : new int[] {0, 1, 2, 3, all.size() - 2, all.size() - 1}) {
      for (int b = 0; b < all.size(); b += b < 4 ? 1 : 29) {
        assertThat(gram.product(a, b))
            .isCloseTo(product(all.get(a), all.get(b), LABELED, ROWS.size()), within(tolerance));
      }
    }
  }
}
