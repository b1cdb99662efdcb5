package coupledml.engine.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactorizationsTest {
  private static RealMatrix random(int rows, int columns) {
    SplittableRandom random = new SplittableRandom(1);
    return MatrixUtils.createRealMatrix(
        Stream.generate(() -> random.doubles(columns, -1, 1).toArray())
            .limit(rows)
            .toArray(double[][]::new));
  }

  private static RealMatrix product(double[][] left, double[] values, double[][] right) {
    return MatrixUtils.createRealMatrix(left)
        .transpose()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(MatrixUtils.createRealMatrix(right));
  }

  @ParameterizedTest
  @CsvSource({"9, 4", "4, 9", "1, 3"})
  void aThinSvdRebuildsTallAndWideMatrices(int rows, int columns) {
    RealMatrix matrix = random(rows, columns);
    Factorizations.Svd svd = Factorizations.thinSvd(matrix.getData());
    assertThat(svd.values())
        .containsExactly(new SingularValueDecomposition(matrix).getSingularValues(), within(1e-10));
    assertThat(product(svd.left(), svd.values(), svd.right()).subtract(matrix).getNorm())
        .isLessThan(1e-10);
  }
}
