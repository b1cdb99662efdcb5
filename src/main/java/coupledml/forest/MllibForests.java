package coupledml.forest;

import coupledml.data.FrameRows;
import coupledml.math.Iteration;
import coupledml.mllib.FrameSide;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Tree;
import coupledml.select.Alternation;
import coupledml.select.LossWeights;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.regression.RandomForestRegressionModel;
import org.apache.spark.ml.regression.RandomForestRegressor;
import org.apache.spark.ml.tree.ContinuousSplit;
import org.apache.spark.ml.tree.InternalNode;
import org.apache.spark.ml.tree.Node;

/** The alternation on MLlib's row-partitioned forest, for tables too large to broadcast. */
final class MllibForests {
  // MLlib's time and memory grow with the bins, so it gets fewer than a byte would hold.
  private static final int BINS = 64;

  private MllibForests() {}

  static Alternation.Result<ForestPredictor, ?> fit(
      FrameRows rows, LossWeights terms, ForestSettings settings, Iteration iteration) {
    RandomForestRegressor forest =
        new RandomForestRegressor()
            .setNumTrees(settings.trees())
            .setMaxDepth(settings.depth())
            .setMinInstancesPerNode(settings.leafRows())
            .setFeatureSubsetStrategy(
                settings.subset().equals("auto") ? "onethird" : settings.subset())
            .setMaxBins(BINS)
            .setSeed(settings.seed());
    Alternation.Result<Model<?>, ?> result =
        FrameSide.alternate(rows, forest, forest, terms, iteration);
    RandomForestRegressionModel model = (RandomForestRegressionModel) result.student();
    List<Tree> trees =
        Arrays.stream(model.trees())
            .map(
                tree -> {
                  Tree.Builder builder = new Tree.Builder();
                  copy(tree.rootNode(), builder, 0);
                  return builder.build();
                })
            .toList();
    return result.withStudent(
        ForestPredictor.averaging(trees, model.featureImportances().toArray()));
  }

  private static void copy(Node from, Tree.Builder builder, int node) {
    if (from instanceof InternalNode inner && inner.split() instanceof ContinuousSplit split) {
      int left = builder.split(node, split.featureIndex(), split.threshold());
      copy(inner.leftChild(), builder, left);
      copy(inner.rightChild(), builder, left + 1);
    } else {
      builder.leaf(node, from.prediction());
    }
  }
}
