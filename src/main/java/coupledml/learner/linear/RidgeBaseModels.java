package coupledml.learner.linear;

import coupledml.engine.data.Example;
import coupledml.engine.data.Standardizer;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.View;
import coupledml.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Ridge regressions of the label on (X, W) and on X alone, over a range of penalties. */
record RidgeBaseModels(Standardizer standardizer, int xSize) implements BaseModelSet {
  private static final List<Double> PENALTIES = List.of(0.1, 3.0, 30.0, 300.0);

  @Override
  public List<BaseModel> fit(List<Example> labeled) {
    double[][] gram = RidgePairs.gram(labeled, standardizer, xSize);
    int label = gram.length - 1;
    List<BaseModel> models = new ArrayList<>();
    for (int size : new int[] {label, xSize + 1}) {
      for (double penalty : PENALTIES) {
        double[] solution =
            Matrices.ridge(
                gram, penalty * gram[0][0] / labeled.size(), Arrays.copyOf(gram[label], size));
        models.add(
            new BaseModel(
                "ridge",
                Family.LINEAR,
                size == label ? View.X_AND_W : View.X,
                standardizer.toRaw(solution, standardizer.labelMean())));
      }
    }
    return models;
  }
}
