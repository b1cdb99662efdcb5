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

  /** The same set with another budget. Models that are quick anyway ignore it. */
  default BaseModelSet under(Budget budget) {
    return this;
  }
}
