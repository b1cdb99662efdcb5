package coupledml.engine.stack;

import coupledml.engine.data.Example;
import java.util.List;

/** The families' experts on compressed rows. Each fit prices the wide blocks by its own labels. */
public record PricedExperts(List<Compression.Shape> sides, FamilyExperts families)
    implements ExpertSet {
  @Override
  public ExpertSet brief() {
    return new PricedExperts(sides, families.brief());
  }

  @Override
  public List<Expert> fit(List<Example> labeled) {
    View view = families.view();
    List<Example> rows =
        labeled.stream().filter(view::covers).map(row -> row.withX(view.inputs(row))).toList();
    Prices prices =
        Prices.of(
            sides,
            families.features(),
            families.task(),
            rows,
            rows.stream().map(row -> families.task().truth(row.label())).toList());
    return families.on(prices.features()).fit(prices.rows()).stream()
        .map(expert -> expert.withPredictor(prices.before(expert.predictor())))
        .toList();
  }
}
