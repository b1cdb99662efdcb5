package coupledml.engine.stack;

import coupledml.engine.data.Example;
import java.util.List;

/**
 * The families' base models on compressed rows. Each fit target-encodes the wide blocks with its
 * own labels.
 */
public record TargetEncodedModels(List<Compression.Shape> sides, FamilyModels families)
    implements BaseModelSet {
  @Override
  public BaseModelSet under(Budget budget) {
    return new TargetEncodedModels(sides, families.under(budget));
  }

  @Override
  public List<BaseModel> fit(List<Example> labeled) {
    View view = families.view();
    List<Example> rows =
        labeled.stream().filter(view::covers).map(row -> row.withX(view.inputs(row))).toList();
    TargetEncoding encoding =
        TargetEncoding.of(
            sides,
            families.features(),
            families.task(),
            rows,
            rows.stream().map(row -> families.task().truth(row.label())).toList());
    return families.on(encoding.features()).fit(encoding.rows()).stream()
        .map(model -> model.with(model.name(), encoding.transform().before(model.predictor())))
        .toList();
  }
}
