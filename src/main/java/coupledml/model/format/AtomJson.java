package coupledml.model.format;

import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import coupledml.BadInputException;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import java.lang.reflect.Type;
import java.util.Map;

/** Stores an atom as its type and its fields. A user's own type is its class name. */
public final class AtomJson implements JsonSerializer<Atom>, JsonDeserializer<Atom> {
  private static final Map<String, Class<? extends Atom>> BUILT_IN =
      Map.of(
          "column",
          Atoms.Coordinate.class,
          "projection",
          Atoms.Projection.class,
          "rbf",
          Atoms.Radial.class);

  /** Throws, before any training, if the atom would not survive being saved and loaded. */
  public static void requireStorable(Atom atom, double[] row) {
    try {
      if (Double.compare(
              Json.GSON.fromJson(Json.GSON.toJson(atom, Atom.class), Atom.class).value(row),
              atom.value(row))
          == 0) {
        return;
      }
    } catch (RuntimeException e) {
      throw new BadInputException(notStorable(atom), e);
    }
    throw new BadInputException(notStorable(atom));
  }

  private static String notStorable(Atom atom) {
    return "The atom "
        + atom.getClass().getName()
        + " cannot be stored in a model. Make it a record of numbers, strings and arrays.";
  }

  @Override
  public JsonElement serialize(Atom atom, Type declared, JsonSerializationContext context) {
    JsonObject json = new JsonObject();
    json.addProperty(
        "type",
        BUILT_IN.entrySet().stream()
            .filter(entry -> entry.getValue().isInstance(atom))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(atom.getClass().getName()));
    json.add("fields", context.serialize(atom, atom.getClass()));
    return json;
  }

  @Override
  public Atom deserialize(JsonElement json, Type declared, JsonDeserializationContext context) {
    String type = json.getAsJsonObject().get("type").getAsString();
    try {
      Class<? extends Atom> known = BUILT_IN.get(type);
      return context.deserialize(
          json.getAsJsonObject().get("fields"),
          known != null
              ? known
              : Class.forName(type, false, Thread.currentThread().getContextClassLoader())
                  .asSubclass(Atom.class));
    } catch (ClassNotFoundException e) {
      throw new BadInputException(
          "The model holds atoms of the class " + type + ". Put that class on the class path.", e);
    }
  }
}
