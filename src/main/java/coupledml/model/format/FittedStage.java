package coupledml.model.format;

import com.google.gson.JsonObject;
import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import java.io.Serializable;

/** What a fitted model stage holds besides its params. */
public record FittedStage(Deployment deployment, Summary summary) implements Serializable {

  /** The same with one more warning, which comes first. */
  public FittedStage warned(String warning) {
    JsonObject json = Json.GSON.toJsonTree(summary).getAsJsonObject();
    json.getAsJsonArray("warnings").asList().add(0, new com.google.gson.JsonPrimitive(warning));
    return new FittedStage(deployment, Json.GSON.fromJson(json, Summary.class));
  }
}
