package coupledml.model.format;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonSerializer;
import com.google.gson.ToNumberPolicy;
import coupledml.model.Atom;
import coupledml.model.Summary;
import coupledml.model.encoding.ColumnEncoding;

/** The one JSON configuration of reports and saved models. */
public final class Json {
  static final Gson GSON =
      new GsonBuilder()
          .registerTypeAdapter(Atom.class, new AtomJson())
          .registerTypeAdapter(ColumnEncoding.class, new ColumnJson())
          .registerTypeAdapter(
              Summary.Observation.class,
              (JsonSerializer<Summary.Observation>) (point, type, context) -> observation(point))
          .registerTypeAdapterFactory(new SummaryJson())
          .serializeNulls()
          .disableHtmlEscaping()
          .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
          .create();
  private static final Gson PRETTY = GSON.newBuilder().setPrettyPrinting().create();

  private Json() {}

  /** Leaves out an absent interval, which would add two nulls to each of hundreds of rows. */
  private static JsonObject observation(Summary.Observation point) {
    JsonObject json = new JsonObject();
    json.addProperty("predicted", point.predicted());
    json.addProperty("observed", point.observed());
    json.addProperty("rows", point.rows());
    if (point.low() != null) {
      json.addProperty("low", point.low());
      json.addProperty("high", point.high());
    }
    return json;
  }

  public static String write(Object value) {
    return PRETTY.toJson(value) + "\n";
  }
}
