package coupledml.engine.algebra;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.DenseVector;
import breeze.linalg.svd;
import breeze.linalg.svd$reduced$reduced_Svd_DM_Impl$;
import coupledml.math.Cancellation;
import coupledml.math.Matrices;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;

/**
 * Breeze's dense factorisations, on matrices that are arrays of rows. Java cannot resolve Breeze's
 * implicits, so this class names the objects that implement them. The first use loads some 1,600
 * classes.
 */
public final class Factorizations {
  static {
    // A failed search for a native LAPACK prints straight to the terminal, so the search is turned
    // off.
    System.getProperties().putIfAbsent("dev.ludovic.netlib.lapack.allowNative", "false");
    Logger log = Logger.getLogger("dev.ludovic.netlib.lapack");
    Level level = log.getLevel();
    log.setLevel(Level.OFF);
    try {
      // The Java LAPACK finds its machine constants at the first call, which is not thread-safe.
      LAPACK.getInstance().dlamch("S");
    } finally {
      log.setLevel(level);
    }
  }

  private Factorizations() {}

  /** A = Σ values[k]·left[k]·right[k]ᵀ, with the largest value first. */
  public record Svd(double[][] left, double[] values, double[][] right) {}

  /**
   * Computes the thin SVD, which has min(rows, columns) singular values. The signs of the vectors
   * are arbitrary.
   */
  public static synchronized Svd thinSvd(double[][] matrix) {
    Cancellation.check();
    if (matrix.length > matrix[0].length) {
      // netlib's bounds check wrongly refuses a thin SVD of a tall matrix.
      Svd turned = thinSvd(Matrices.transpose(matrix, matrix[0].length));
      return new Svd(/* left= */ turned.right(), turned.values(), /* right= */ turned.left());
    }
    svd.SVD<DenseMatrix<Object>, DenseVector<Object>> thin =
        svd$reduced$reduced_Svd_DM_Impl$.MODULE$.apply(toBreeze(matrix));
    double[] values = (double[]) thin.singularValues().data();
    return new Svd(
        columns(thin.leftVectors()),
        values,
        Matrices.transpose(columns(thin.rightVectors()), values.length));
  }

  private static DenseMatrix<Object> toBreeze(double[][] rows) {
    int width = rows[0].length;
    double[] byColumn = new double[rows.length * width];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < width; j++) {
        byColumn[j * rows.length + i] = rows[i][j];
      }
    }
    return new DenseMatrix$mcD$sp(rows.length, width, byColumn);
  }

  private static double[][] columns(DenseMatrix<Object> matrix) {
    double[] byColumn = (double[]) matrix.data();
    return IntStream.range(0, matrix.cols())
        .mapToObj(j -> Arrays.copyOfRange(byColumn, j * matrix.rows(), (j + 1) * matrix.rows()))
        .toArray(double[][]::new);
  }
}
