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
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The algebra that stays by hand, beside Breeze's, in one thread's CPU time. */
final class AlgebraBench {
  private static final int ROWS = 2000;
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
    double own = Double.POSITIVE_INFINITY;
    double peer = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      own = Math.min(own, milliseconds(ours));
      peer = Math.min(peer, milliseconds(breeze));
    }
    System.out.printf(
        "  %-28s %8.2f ms   Breeze %8.2f ms   ratio %.2f%n", what, own, peer, own / peer);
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
