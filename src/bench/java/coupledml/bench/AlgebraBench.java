package coupledml.bench;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.LU$primitive$LU_DM_Impl_Double$;
import breeze.linalg.cholesky;
import breeze.linalg.operators.HasOps$;
import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.LuFactor;
import coupledml.math.Matrices;
import coupledml.model.predictor.MaternBasis;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.netlib.util.intW;

/** The algebra that stays by hand, beside Breeze's and netlib's, in one thread's CPU time. */
final class AlgebraBench {
  private static final int ROWS = 2000;
  private static final int CENTRES = 400;
  private static final int STRIP = 64;
  private static final int ROUNDS = 3;
  private static final long ROUND_NANOS = 100_000_000;

  private AlgebraBench() {}

  static void run(List<String> args) {
    for (int size : new int[] {100, 500}) {
      SplittableRandom random = new SplittableRandom(size);
      double[][] rows =
          Stream.generate(() -> random.doubles(size, -1, 1).toArray())
              .limit(ROWS)
              .toArray(double[][]::new);
      DenseMatrix<Object> columns = transposed(rows);
      DenseMatrix<Object> table = transposed(Matrices.transpose(rows, size));
      compare(
          "Gram matrix of " + ROWS + " × " + size,
          () -> upperGram(rows),
          () -> HasOps$.MODULE$.impl_OpMulMatrix_DMD_DMD_eq_DMD().apply(columns, table));
      double[][] gram = upperGram(rows);
      netlib(rows, gram);
      DenseMatrix<Object> full =
          HasOps$.MODULE$.impl_OpMulMatrix_DMD_DMD_eq_DMD().apply(columns, table);
      compare(
          "Cholesky of " + size + " × " + size,
          () -> Cholesky.of(gram),
          () -> cholesky.ImplCholesky_DM$.MODULE$.apply(full));
      double[][] square = Arrays.copyOf(rows, size);
      DenseMatrix<Object> turned = transposed(square);
      compare(
          "LU of " + size + " × " + size,
          () -> new LuFactor(square),
          () -> LU$primitive$LU_DM_Impl_Double$.MODULE$.apply(turned));
    }
  }

  /**
   * Each of netlib's BLAS and LAPACK that loads here. Its Gram matrix, too, fills little more than
   * a triangle.
   */
  private static void netlib(double[][] rows, double[][] gram) {
    int size = gram.length;
    double[] flat = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    MaternBasis basis =
        MaternBasis.around(
            Arrays.copyOf(rows, CENTRES), DoubleStream.generate(() -> 1).limit(size).toArray());
    Map<String, Supplier<BLAS>> libraries =
        new TreeMap<>(
            Map.of("VectorBLAS", JavaBLAS::getInstance, "native", NativeBLAS::getInstance));
    libraries.forEach(
        (name, library) -> {
          BLAS blas;
          try {
            blas = library.get();
          } catch (RuntimeException absent) {
            System.out.println("  No " + name + " BLAS is installed.");
            return;
          }
          compare(
              "Gram matrix of " + ROWS + " × " + size,
              () -> upperGram(rows),
              name,
              () -> {
                double[] sums = new double[size * size];
                for (int from = 0; from < size; from += STRIP) {
                  int width = Math.min(STRIP, size - from);
                  blas.dgemm(
                      "N",
                      "T",
                      from + width,
                      width,
                      ROWS,
                      1,
                      flat,
                      0,
                      size,
                      flat,
                      from,
                      size,
                      0,
                      sums,
                      from * size,
                      size);
                }
                return sums;
              });
          compare(
              "Kernel distances, " + CENTRES + " centres",
              () -> Arrays.stream(rows).map(row -> basis.distances(row, CENTRES)).toList(),
              name,
              () -> {
                double[] products = new double[CENTRES * ROWS];
                blas.dgemm(
                    "T", "N", CENTRES, ROWS, size, -2, flat, size, flat, size, 0, products,
                    CENTRES);
                for (int at = 0; at < products.length; at++) {
                  products[at] = Math.sqrt(Math.abs(products[at] + basis.squares()[0]));
                }
                return products;
              });
          if (name.equals("native")) {
            double[] lower = Arrays.stream(gram).flatMapToDouble(Arrays::stream).toArray();
            compare(
                "Cholesky of " + size + " × " + size,
                () -> Cholesky.of(gram),
                name,
                () -> {
                  double[] factor = lower.clone();
                  NativeLAPACK.getInstance().dpotrf("L", size, factor, size, new intW(0));
                  return factor;
                });
          }
        });
  }

  /** Half the product, as in training. Breeze has no symmetric product. */
  private static double[][] upperGram(double[][] rows) {
    int size = rows[0].length;
    double[][] gram = new double[size][size];
    for (int from = 0; from < rows.length; from += 32) {
      double[][] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + 32));
      for (int i = 0; i < size; i++) {
        Blas.addProducts(gram[i], block, block.length, i, 1, i, size);
      }
    }
    return gram;
  }

  private static DenseMatrix<Object> transposed(double[][] rows) {
    return new DenseMatrix$mcD$sp(
        rows[0].length, rows.length, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
  }

  private static void compare(String what, Supplier<Object> ours, Supplier<Object> breeze) {
    compare(what, ours, "Breeze", breeze);
  }

  static void compare(String what, Supplier<Object> ours, String name, Supplier<Object> theirs) {
    double own = Double.POSITIVE_INFINITY;
    double peer = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      own = Math.min(own, milliseconds(ours));
      peer = Math.min(peer, milliseconds(theirs));
    }
    System.out.printf(
        "  %-30s %8.2f ms   %-10s %8.2f ms   ratio %.2f%n", what, own, name, peer, own / peer);
  }

  private static double milliseconds(Supplier<Object> work) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    int calls = 0;
    for (; clock.getCurrentThreadCpuTime() - start < ROUND_NANOS; calls++) {
      Objects.requireNonNull(work.get());
    }
    return (clock.getCurrentThreadCpuTime() - start) / 1e6 / calls;
  }
}
