package coupledml.learner.auto;

import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.stack.ExpertSet;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyExperts;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.View;
import java.util.Set;

/**
 * What every fit of one run shares.
 *
 * @param rich the view (X, W)
 * @param plain the view X
 * @param classes 0 for a number
 */
record Problem(Layout layout, Features rich, Features plain, int classes, AutoSettings settings) {
  static Problem of(SampleRows rows, Layout layout, int classes, AutoSettings settings) {
    Features rich = Features.of(rows.withoutFold(Loss.ALL_FOLDS), layout);
    return new Problem(layout, rich, rich.leading(layout.xSize()), classes, settings);
  }

  ExpertSet experts(View view, Features features, Set<Family> families) {
    return new FamilyExperts(view, features, classes, families, settings.seed());
  }
}
