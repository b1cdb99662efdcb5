package coupledml.spark;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;

/** The params that only the dictionary learner has. */
public interface DictionaryParams extends CoupledParams {

  /** The atoms to choose from. */
  default Param<String> dictionary() {
    return ParamFactory.matching(
        this,
        "dictionary",
        "the atoms, or basis functions, to choose from",
        "rbf, projection, columns or a class name",
        name -> name.matches("rbf|projection|columns|.*[.A-Z].*"));
  }

  /** The value of {@link #dictionary}. */
  default String getDictionary() {
    return getOrDefault(dictionary());
  }

  /**
   * The number of candidate atoms, for f and for g each. If it is unset, there are 2048
   * projections, or one centre on each labeled row and on 500 unlabeled rows.
   */
  default IntParam dictionarySize() {
    return ParamFactory.between(
        this,
        "dictionarySize",
        "the number of atoms in the model's dictionary and in the teacher's; if unset, 2048"
            + " projections, or an RBF centre on each labeled row and on 500 unlabeled rows",
        1,
        16_384);
  }

  /** The value of {@link #dictionarySize}. */
  default int getDictionarySize() {
    return (Integer) getOrDefault(dictionarySize());
  }

  /** The rounds, each of which adds an atom to f and to g; unset to tune it. */
  default IntParam numAtoms() {
    return ParamFactory.between(
        this,
        "numAtoms",
        "the number of rounds, each of which adds an atom to the model and to the teacher; unset to"
            + " tune it",
        1,
        1000);
  }

  /** The value of {@link #numAtoms}. */
  default int getNumAtoms() {
    return (Integer) getOrDefault(numAtoms());
  }

  /**
   * Which model to keep: the last iterate, or a ridge refit of its atoms that uses a labeled-only
   * teacher.
   */
  default Param<String> finalFit() {
    return ParamFactory.choice(
        this,
        "finalFit",
        "whether the model is the last iterate, or a ridge refit of its atoms with a labeled-only"
            + " teacher",
        "auto",
        "iterate",
        "refit");
  }

  /** The value of {@link #finalFit}. */
  default String getFinalFit() {
    return getOrDefault(finalFit());
  }

  /**
   * The size in MB of the largest table that is broadcast. A larger table stays in blocks on the
   * executors.
   */
  default IntParam maxBroadcastMB() {
    return ParamFactory.between(
        this,
        "maxBroadcastMB",
        "the size in MB of the largest table that is broadcast; a larger one stays in blocks on the"
            + " executors",
        0,
        900);
  }

  /** The value of {@link #maxBroadcastMB}. */
  default int getMaxBroadcastMB() {
    return (Integer) getOrDefault(maxBroadcastMB());
  }
}
