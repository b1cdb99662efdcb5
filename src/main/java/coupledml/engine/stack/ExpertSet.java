package coupledml.engine.stack;

import coupledml.engine.data.Example;
import java.io.Serializable;
import java.util.List;

/** Fits several experts on the same labeled rows, and always the same ones in the same order. */
public interface ExpertSet extends Serializable {
  /** None if no row has what they need. */
  List<Expert> fit(List<Example> labeled);

  /** The same experts with less work each, for fits that only the comparison uses. */
  default ExpertSet brief() {
    return this;
  }
}
