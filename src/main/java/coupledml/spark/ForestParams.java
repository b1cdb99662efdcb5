package coupledml.spark;

import coupledml.learner.forest.ForestSettings;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;

/** The params that only the forest has. */
public interface ForestParams extends IterationParams {

  /** The trees in each forest. */
  default IntParam numTrees() {
    return ParamFactory.atLeast(this, "numTrees", "the number of trees in each forest", 1);
  }

  /** The value of {@link #numTrees}. */
  default int getNumTrees() {
    return (Integer) getOrDefault(numTrees());
  }

  /** The most splits from a root to a leaf. */
  default IntParam maxDepth() {
    return ParamFactory.between(this, "maxDepth", "the maximum depth of a tree", 0, 30);
  }

  /** The value of {@link #maxDepth}. */
  default int getMaxDepth() {
    return (Integer) getOrDefault(maxDepth());
  }

  /** The fewest rows in a leaf, whatever their weights. */
  default IntParam minInstancesPerNode() {
    return ParamFactory.atLeast(
        this,
        "minInstancesPerNode",
        "the minimum number of rows in a leaf, whatever their weights",
        1);
  }

  /** The value of {@link #minInstancesPerNode}. */
  default int getMinInstancesPerNode() {
    return (Integer) getOrDefault(minInstancesPerNode());
  }

  /** How many columns each node tries, as in MLlib. */
  default Param<String> featureSubsetStrategy() {
    return ParamFactory.matching(
        this,
        "featureSubsetStrategy",
        "how many columns each node tries, as in MLlib",
        "auto, all, onethird, sqrt, log2, a count or a fraction",
        ForestSettings::isSubset);
  }

  /** The value of {@link #featureSubsetStrategy}. */
  default String getFeatureSubsetStrategy() {
    return getOrDefault(featureSubsetStrategy());
  }

  /** The trees in each forest during validation; 0 lets the size of the data decide. */
  default IntParam numSelectionTrees() {
    return ParamFactory.atLeast(
        this,
        "numSelectionTrees",
        "the number of trees per forest during validation; 0 lets the size of the data decide",
        0);
  }

  /** The value of {@link #numSelectionTrees}. */
  default int getNumSelectionTrees() {
    return (Integer) getOrDefault(numSelectionTrees());
  }

  /** The most rounds during validation. */
  default IntParam maxSelectionIter() {
    return ParamFactory.atLeast(
        this, "maxSelectionIter", "the maximum number of rounds during validation", 1);
  }

  /** The value of {@link #maxSelectionIter}. */
  default int getMaxSelectionIter() {
    return (Integer) getOrDefault(maxSelectionIter());
  }

  /**
   * The size in MB of the largest binned table that is broadcast. A larger table stays in blocks on
   * the executors.
   */
  default IntParam maxBroadcastMB() {
    return ParamFactory.between(
        this,
        "maxBroadcastMB",
        "the size in MB of the largest binned table that is broadcast; a larger one stays on the"
            + " executors",
        0,
        1024);
  }

  /** The value of {@link #maxBroadcastMB}. */
  default int getMaxBroadcastMB() {
    return (Integer) getOrDefault(maxBroadcastMB());
  }
}
