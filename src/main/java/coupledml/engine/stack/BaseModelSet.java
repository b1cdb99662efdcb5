package coupledml.engine.stack;

import coupledml.engine.data.Example;
import java.io.Serializable;
import java.util.List;

/**
 * Fits several base models on the same labeled rows, and always the same ones in the same order.
 */
public interface BaseModelSet extends Serializable {
  /** None if no row has what they need. */
  List<BaseModel> fit(List<Example> labeled);

  /** The same set with another budget. Models that are quick anyway ignore it. */
  default BaseModelSet under(Budget budget) {
    return this;
  }
}
