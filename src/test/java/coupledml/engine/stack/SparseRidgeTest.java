package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class SparseRidgeTest {
  @Test
  void agreesWithTheNormalEquations() {
    Random random = new Random(0);
    int size = 12;
    List<RowVector> rows =
        Stream.generate(
                () ->
                    new RowVector(
                        size,
                        new int[] {random.nextInt(6), 6 + random.nextInt(6)},
                        new double[] {1, random.nextDouble()}))
            .limit(200)
            .toList();
    double[] targets =
        rows.stream()
            .mapToDouble(row -> row.indexAt(0) - 2 * row.values()[1] + random.nextGaussian())
            .toArray();
    RealMatrix centred =
        MatrixUtils.createRealMatrix(
            rows.stream().map(RowVector::toArray).toArray(double[][]::new));
    for (int j = 0; j < size; j++) {
      centred.setColumnVector(
          j, centred.getColumnVector(j).mapSubtract(StatUtils.mean(centred.getColumn(j))));
    }
    RealMatrix gram = centred.transpose().multiply(centred);
    double[] expected =
        MatrixUtils.inverse(
                gram.add(
                    MatrixUtils.createRealIdentityMatrix(size)
                        .scalarMultiply(8 * gram.getTrace() / rows.size())))
            .operate(centred.preMultiply(targets));

    assertThat(
            new SparseRidge(rows, DoubleStream.generate(() -> 1).limit(rows.size()).toArray())
                .solve(targets, 8)
                .coefficients())
        .containsExactly(expected, within(0.1));
  }
}
