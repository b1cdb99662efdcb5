package coupledml.engine.stack;

import coupledml.engine.data.Example;
import java.io.Serializable;
import java.util.List;

/**
 * Fits several base models on the same labeled rows. Every fit returns the same kinds of model in
 * the same order.
 */
public interface BaseModelSet extends Serializable {
  /** Fits the base models. The list is empty if they need W and no row has it. */
  List<BaseModel> fit(List<Example> labeled);

  /** Returns the same set with another budget. A set that is quick to fit ignores the budget. */
  default BaseModelSet under(Budget budget) {
    return this;
  }
}
