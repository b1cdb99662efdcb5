package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits the base models of the chosen families, on the inputs that one {@link View} provides.
 *
 * @param skewed whether to also fit base models to the label's logarithm; see {@link LogScale}
 */
public record FamilyModels(
    View view,
    Features features,
    Task task,
    Set<Family> families,
    boolean skewed,
    long seed,
    Budget budget)
    implements BaseModelSet {

  /** The most columns that the linear and kernel families take. */
  public static final int MAX_COLUMNS = 1024;

  /**
   * The name of the model that predicts the mean label. It is fitted for the view {@link View#X},
   * whichever families are chosen.
   */
  public static final String CONSTANT = "constant";

  /** The most labels that a forest, a kernel or a model of the logarithm is fitted to. */
  static final int MAX_ROWS = 30_000;

  public FamilyModels(
      View view, Features features, Task task, Set<Family> families, boolean skewed, long seed) {
    this(view, features, task, families, skewed, seed, Budget.FULL);
  }

  @Override
  public FamilyModels under(Budget other) {
    return new FamilyModels(view, features, task, families, skewed, seed, other);
  }

  FamilyModels on(Features others) {
    return new FamilyModels(view, others, task, families, skewed, seed, budget);
  }

  @Override
  public List<BaseModel> fit(List<Example> labeled) {
    List<Example> usable = labeled.stream().filter(view::covers).map(view::of).toList();
    if (usable.isEmpty()) {
      return List.of();
    }
    Instances data = Instances.labeled(features, task, usable);
    LabelFit labels = new LabelFit(data, ForestFamily.onLabels(data, budget, seed), budget, seed);
    List<BaseModel> models = new ArrayList<>(ofEachFamily(builder -> builder.baseModels(labels)));
    if (skewed) {
      Instances some = data.thinned(MAX_ROWS);
      LogScale scale = LogScale.of(some);
      LabelFit logs = labels.withData(scale.apply(some));
      for (BaseModel ofLogs : ofEachFamily(builder -> builder.baseModelsOfLogs(logs))) {
        models.add(
            ofLogs.with(ofLogs.name() + LogScale.SUFFIX, scale.inverse(ofLogs.predictor(), some)));
      }
    }
    if (view == View.X) {
      models.add(new BaseModel(CONSTANT, Family.LINEAR, view, constant(data)));
    }
    return models;
  }

  private List<BaseModel> ofEachFamily(Function<FamilyBuilder, List<FamilyBuilder.Fitted>> fit) {
    List<BaseModel> models = new ArrayList<>();
    for (Family family : families.stream().sorted().toList()) {
      for (FamilyBuilder.Fitted one : fit.apply(family.builder())) {
        models.add(
            new BaseModel(one.name(), family, view, one.predictor(), null, one.revealsRows()));
      }
    }
    return models;
  }

  private Predictor constant(Instances data) {
    return data.model(
        IntStream.range(0, data.outputs())
            .<Predictor>mapToObj(
                k -> new LinearPredictor(data.mean(k), new double[features.size()]))
            .toList(),
        false);
  }
}
