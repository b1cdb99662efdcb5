package coupledml.model.format;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.ToNumberPolicy;
import coupledml.model.Atom;
import coupledml.model.encoding.ColumnEncoding;

/** The one JSON configuration of reports and saved models. */
public final class Json {
  static final Gson GSON =
      new GsonBuilder()
          .registerTypeAdapter(Atom.class, new AtomJson())
          .registerTypeAdapter(ColumnEncoding.class, new ColumnJson())
          .serializeNulls()
          .disableHtmlEscaping()
          .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
          .create();
  private static final Gson PRETTY = GSON.newBuilder().setPrettyPrinting().create();

  private Json() {}

  public static String write(Object value) {
    return PRETTY.toJson(value) + "\n";
  }
}
