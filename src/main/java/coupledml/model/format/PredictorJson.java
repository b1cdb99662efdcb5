package coupledml.model.format;

import static java.util.Map.entry;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.DictionaryPredictor;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.MixtureClassifier;
import coupledml.model.predictor.NeuralClassPredictor;
import coupledml.model.predictor.NeuralPredictor;
import coupledml.model.predictor.OneVsRestClassifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.ProjectedPredictor;
import coupledml.model.predictor.RankNormalisedPredictor;
import coupledml.model.predictor.SumPredictor;
import coupledml.model.predictor.SvmPredictor;
import coupledml.model.predictor.TrendPredictor;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.stream.Stream;

/** Stores a predictor, at any depth, as its {@code kind} and its components. */
final class PredictorJson implements JsonSerializer<Predictor>, JsonDeserializer<Predictor> {
  /** The stored name of each predictor. A name, once released, keeps its meaning. */
  private static final Map<String, Class<? extends Predictor>> KINDS =
      Map.ofEntries(
          entry("linear", LinearPredictor.class),
          entry("logistic", LogisticPredictor.class),
          entry("svm", SvmPredictor.class),
          entry("forest", ForestPredictor.class),
          entry("dictionary", DictionaryPredictor.class),
          entry("neural", NeuralPredictor.class),
          entry("neuralClasses", NeuralClassPredictor.class),
          entry("sum", SumPredictor.class),
          entry("mixture", MixtureClassifier.class),
          entry("oneVsRest", OneVsRestClassifier.class),
          entry("kernel", KernelPredictor.class),
          entry("squashed", RankNormalisedPredictor.class),
          entry("floored", ClippedPredictor.class),
          entry("trend", TrendPredictor.class),
          entry("exponential", ExponentialPredictor.class),
          entry("projected", ProjectedPredictor.class),
          entry("additive", AdditivePredictor.class),
          entry("additiveClasses", AdditiveClassifier.class),
          entry("foreign", ForeignPredictor.class));

  /** Thrown for a kind of predictor that only a later release knows. */
  static final class UnknownKindException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final TreeFile trees;

  private PredictorJson(TreeFile trees) {
    this.trees = trees;
  }

  /** A Gson for one stage, whose forests all keep their trees in the given file. */
  static Gson gson(TreeFile trees) {
    GsonBuilder builder = Json.GSON.newBuilder();
    Stream.of(Predictor.class, Classifier.class, ForestPredictor.class)
        .forEach(type -> builder.registerTypeAdapter(type, new PredictorJson(trees)));
    return builder.create();
  }

  @Override
  public JsonElement serialize(
      Predictor predictor, Type declared, JsonSerializationContext context) {
    JsonObject json = new JsonObject();
    json.addProperty(
        "kind",
        KINDS.keySet().stream()
            .filter(kind -> predictor.getClass().equals(KINDS.get(kind)))
            .findFirst()
            .orElseThrow(
                () -> new IllegalStateException(predictor.getClass() + " has no stored name")));
    json.add(
        "predictor",
        predictor instanceof ForestPredictor forest
            ? trees.store(forest)
            : context.serialize(predictor));
    return json;
  }

  @Override
  public Predictor deserialize(
      JsonElement json, Type declared, JsonDeserializationContext context) {
    Class<? extends Predictor> type = KINDS.get(json.getAsJsonObject().get("kind").getAsString());
    if (type == null) {
      throw new UnknownKindException();
    }
    JsonObject components = json.getAsJsonObject().getAsJsonObject("predictor");
    return type == ForestPredictor.class
        ? trees.restore(components)
        : context.deserialize(components, type);
  }
}
