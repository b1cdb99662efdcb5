package coupledml.learner.neural;

import coupledml.cluster.Iterators;
import coupledml.engine.data.Example;
import coupledml.engine.data.Standardizer;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Link;
import coupledml.learner.glm.Phase;
import coupledml.math.ColumnStats;
import coupledml.math.Matrices;
import coupledml.model.predictor.NeuralPredictor;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The networks f and g, and the scaling of their inputs. One array holds the parameters of f,
 * followed by those of g. The gradient is that of the equations in {@link LossWeights}, with each
 * network's back-propagated derivatives in place of x and z.
 */
record NetworkPair(
    Link link,
    Scaling scaling,
    int xSize,
    double labelCenter,
    double labelScale,
    int[] hiddenF,
    int[] hiddenG)
    implements Serializable {

  /**
   * Returns the same networks, set to standardize a numeric label by these statistics. Classes need
   * no scaling.
   */
  NetworkPair scaledTo(ColumnStats labels) {
    double scale = labels.variance(0) == 0 ? 1 : (float) Math.sqrt(labels.variance(0));
    return link.isIdentity()
        ? new NetworkPair(
            link,
            scaling,
            xSize,
            Standardizer.snapped(labels.mean(0), scale),
            scale,
            hiddenF,
            hiddenG)
        : this;
  }

  Perceptron f() {
    return Perceptron.of(xSize, hiddenF, link.scores(), 0);
  }

  Perceptron g(LossWeights terms) {
    return Perceptron.of(
        scaling.center().length - (terms.teacherSeesX() ? 0 : xSize),
        hiddenG,
        link.scores(),
        f().end());
  }

  ColumnBlock block(List<Example> rows) {
    int width = scaling.center().length;
    double[][] scaled =
        rows.stream()
            .map(
                row ->
                    Arrays.copyOf(
                        scaling.apply(row.w() == null ? row.x() : row.x().followedBy(row.w())),
                        width))
            .toArray(double[][]::new);
    boolean[] hasW = new boolean[rows.size()];
    for (int i = 0; i < hasW.length; i++) {
      hasW[i] = rows.get(i).w() != null;
    }
    return new ColumnBlock(
        Matrices.transpose(scaled, width),
        rows.stream().mapToDouble(row -> (row.label() - labelCenter) / labelScale).toArray(),
        rows.stream().mapToDouble(Example::weight).toArray(),
        hasW);
  }

  List<ColumnBlock> blocks(List<Example> rows) {
    List<ColumnBlock> blocks = new ArrayList<>();
    Iterators.batches(rows.iterator(), ColumnBlock.ROWS)
        .forEachRemaining(batch -> blocks.add(block(batch)));
    return blocks;
  }

  /**
   * Returns the gradient of the networks that the phase changes, summed over the blocks and without
   * the penalties.
   */
  double[] gradient(
      Iterator<ColumnBlock> blocks, LossWeights terms, Phase phase, double[] parameters) {
    Backpropagation ofF = new Backpropagation(f());
    Backpropagation ofG = new Backpropagation(g(terms));
    double[] gradient = new double[parameters.length];
    while (blocks.hasNext()) {
      ColumnBlock block = blocks.next();
      if (!terms.usesUnlabeled() && !block.hasLabels()) {
        continue;
      }
      double[][] columns = block.columns();
      double[][] scoresF =
          phase.movesF()
              ? ofF.forward(parameters, Arrays.copyOf(columns, xSize), block.rows())
              : null;
      double[][] scoresG =
          terms.hasTeacher()
              ? ofG.forward(
                  parameters,
                  Arrays.copyOfRange(columns, terms.teacherSeesX() ? 0 : xSize, columns.length),
                  block.rows())
              : null;
      writeErrors(block, terms, scoresF, scoresG, ofF.outputErrors(), ofG.outputErrors());
      if (scoresF != null) {
        ofF.backward(parameters, block.rows(), gradient);
      }
      if (scoresG != null && phase.movesG()) {
        ofG.backward(parameters, block.rows(), gradient);
      }
    }
    return gradient;
  }

  private void writeErrors(
      ColumnBlock block,
      LossWeights terms,
      double @Nullable [][] scoresF,
      double @Nullable [][] scoresG,
      double[][] errorsF,
      double[][] errorsG) {
    double[] scores = new double[link.scores()];
    double[] meanF = new double[scores.length];
    double[] meanG = new double[scores.length];
    for (int row = 0; row < block.rows(); row++) {
      means(scoresF, row, scores, meanF);
      means(scoresG, row, scores, meanG);
      double label = block.labels()[row];
      boolean pseudoLabeled = scoresG != null && block.hasW()[row];
      for (int a = 0; a < scores.length; a++) {
        double target = Double.isNaN(label) ? label : link.target(label, a);
        errorsF[a][row] =
            block.weights()[row] * terms.pull(false, meanF[a], meanG[a], target, pseudoLabeled);
        errorsG[a][row] =
            block.weights()[row] * terms.pull(true, meanG[a], meanF[a], target, pseudoLabeled);
      }
    }
  }

  private void means(double @Nullable [][] outputs, int row, double[] scores, double[] means) {
    if (outputs != null) {
      for (int a = 0; a < scores.length; a++) {
        scores[a] = outputs[a][row];
      }
      link.evaluate(scores, means, null);
    }
  }

  /**
   * Returns the weighted sum of several fitted networks f. It predicts in the label's own units, or
   * one logit for each class.
   */
  NeuralPredictor predictor(List<double[]> parameters, double[] weights) {
    double[][] basis = link.isIdentity() ? new double[][] {{labelScale}} : link.basis();
    return new NeuralPredictor(
        scaling.leading(xSize),
        IntStream.range(0, weights.length)
            .mapToObj(
                c ->
                    f().export(
                            parameters.get(c),
                            Arrays.stream(basis)
                                .map(
                                    row ->
                                        Arrays.stream(row)
                                            .map(entry -> entry * weights[c])
                                            .toArray())
                                .toArray(double[][]::new),
                            weights[c] * labelCenter))
            .toList());
  }
}
