package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.Projection;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Target-encodes the wide blocks of compressed rows, for one fit. Each wide block becomes one
 * feature for each target. That feature is the prediction of a ridge regression on the block,
 * fitted to the residuals of a linear model of the unchanged features. Training rows get
 * out-of-fold predictions. A block that predicts no better than chance is dropped.
 *
 * @param transform maps a compressed row to its narrow features, followed by the target encodings
 * @param rows the training rows, in which X holds the narrow features and the out-of-fold encodings
 */
public record TargetEncoding(TransformChain transform, Features features, List<Example> rows) {
  private static final int FOLDS = 5;

  /**
   * The ridge penalties to try, in the units of {@link SparseRidge#solve}. Text usually does best
   * with the smaller one, and categories often with the larger.
   */
  private static final double[] PENALTIES = {8, 1.5};

  /**
   * A block is kept only if it lowers the out-of-fold squared error by this many times a typical
   * row's error. Noise seldom does.
   */
  private static final double LEAST_SAVING = 6;

  /**
   * The total prior variance of the coefficients of the unchanged features, for targets of variance
   * 1.
   */
  private static final double PLAIN_VARIANCE = 1;

  private record BlockEncoding(
      List<LinearPredictor> functions, double[][] heldOut, double saving) {}

  /**
   * Fits the encoding. Each row's X must hold the compressed rows of all {@code sides}, one after
   * another.
   *
   * @param features the preprocessing of the narrow features
   * @param targets each row's target, in the form of a predictor's outputs
   */
  public static TargetEncoding of(
      List<Compression.Shape> sides,
      Features features,
      Task task,
      List<Example> rows,
      List<double[]> targets) {
    if (sides.stream().allMatch(side -> side.widths().isEmpty())) {
      return new TargetEncoding(TransformChain.IDENTITY, features, rows);
    }
    Projection kept = Compression.narrowFeatures(sides);
    TargetEncoding encoded =
        new TargetEncoding(
            TransformChain.of(kept),
            features,
            rows.stream().map(row -> row.withX(kept.apply(row.x()))).toList());
    if (rows.size() < 2 * FOLDS) {
      return encoded;
    }
    Instances left = residuals(Instances.of(features, task, encoded.rows, targets), sides);
    int from = 0;
    for (Compression.Shape side : sides) {
      from += side.narrow();
      for (int width : side.widths()) {
        int[] block = IntStream.range(from, from + width).toArray();
        Projection own = new Projection(kept.inputSize(), List.of(Projection.Piece.copying(block)));
        BlockEncoding encoding =
            encoding(rows.stream().map(row -> own.apply(row.x())).toList(), left);
        encoded = encoding.saving > LEAST_SAVING ? encoded.plus(block, encoding) : encoded;
        from += width;
      }
    }
    return encoded;
  }

  /**
   * Returns the residuals of a ridge regression on the unchanged features. Encodings are fitted to
   * these, so that they add information and do not repeat those features.
   */
  private static Instances residuals(Instances data, List<Compression.Shape> sides) {
    double[] scales =
        sides.stream()
            .flatMapToDouble(
                side ->
                    IntStream.range(0, side.narrow()).mapToDouble(j -> j < side.plain() ? 1 : 1e-6))
            .toArray();
    List<Predictor> fits =
        new KernelRegression(data, true, scales, 0)
            .solve(0, PLAIN_VARIANCE / Math.max(1, Arrays.stream(scales).sum()));
    return data.residuals(data.model(fits, false));
  }

  private static BlockEncoding encoding(List<RowVector> rows, Instances data) {
    int[] foldOf =
        Arrays.stream(data.clusters()).mapToInt(cluster -> Math.floorMod(cluster, FOLDS)).toArray();
    int[] folds = Arrays.stream(foldOf).distinct().sorted().toArray();
    BlockEncoding best = new BlockEncoding(List.of(), new double[0][], 0);
    for (int p = 0; p < PENALTIES.length && folds.length > 1; p++) {
      double[][] heldOut = new double[data.outputs()][data.size()];
      double[][] means = new double[data.outputs()][rows.get(0).size() + 1];
      for (int fold : folds) {
        double[] weights = data.weights().clone();
        Arrays.setAll(weights, i -> foldOf[i] == fold ? 0 : weights[i]);
        SparseRidge ridge = new SparseRidge(rows, weights);
        for (int k = 0; k < heldOut.length; k++) {
          LinearPredictor fit = ridge.solve(data.targets()[k], PENALTIES[p]);
          for (int i = 0; i < foldOf.length; i++) {
            heldOut[k][i] = foldOf[i] == fold ? fit.value(rows.get(i)) : heldOut[k][i];
          }
          int last = means[k].length - 1;
          Blas.addScaled(means[k], 1.0 / folds.length, fit.coefficients(), 0, last);
          means[k][last] += fit.intercept() / folds.length;
        }
      }
      double saving = saving(heldOut, data);
      if (saving > best.saving) {
        best =
            new BlockEncoding(
                Arrays.stream(means)
                    .map(
                        mean ->
                            new LinearPredictor(
                                mean[mean.length - 1], Arrays.copyOf(mean, mean.length - 1)))
                    .toList(),
                heldOut,
                saving);
      }
    }
    return best;
  }

  /**
   * Returns how much the best positive multiple of the encoded values lowers the squared error, in
   * units of a typical row's error.
   */
  private static double saving(double[][] encodedValues, Instances data) {
    double product = 0;
    double encodedSquares = 0;
    double errors = 0;
    for (int k = 0; k < encodedValues.length; k++) {
      double mean = data.mean(k);
      for (int i = 0; i < data.size(); i++) {
        double error = data.targets()[k][i] - mean;
        product += data.weights()[i] * encodedValues[k][i] * error;
        encodedSquares += data.weights()[i] * encodedValues[k][i] * encodedValues[k][i];
        errors += data.weights()[i] * error * error;
      }
    }
    return product > 0 ? product * product / encodedSquares / (errors / data.size()) : 0;
  }

  private TargetEncoding plus(int[] block, BlockEncoding encoding) {
    Projection projection = transform.steps().get(0);
    List<Projection.Piece> pieces = new ArrayList<>(projection.pieces());
    pieces.add(Projection.Piece.summing(block, encoding.functions));
    List<RowVector> own =
        Arrays.stream(Matrices.transpose(encoding.heldOut, rows.size()))
            .map(RowVector::dense)
            .toList();
    return new TargetEncoding(
        TransformChain.of(new Projection(projection.inputSize(), pieces)),
        features.followedBy(
            Features.of(
                own.stream().map(x -> new Example(x, null, 0, 1, 0)).toList(),
                Layout.numbered(encoding.functions.size(), 0))),
        IntStream.range(0, rows.size())
            .mapToObj(i -> rows.get(i).withX(rows.get(i).x().followedBy(own.get(i))))
            .toList());
  }
}
