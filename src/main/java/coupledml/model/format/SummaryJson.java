package coupledml.model.format;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import coupledml.model.Summary;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a summary's sections as keys of their own beside its components, and reads them back. */
final class SummaryJson implements TypeAdapterFactory {
  private static final String SECTIONS = "sections";
  private static final Set<String> COMPONENTS =
      Arrays.stream(Summary.class.getRecordComponents())
          .map(RecordComponent::getName)
          .collect(Collectors.toSet());

  @Override
  public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
    if (type.getRawType() != Summary.class) {
      return null;
    }
    TypeAdapter<T> nested = gson.getDelegateAdapter(this, type);
    TypeAdapter<JsonObject> objects = gson.getAdapter(JsonObject.class);
    return new TypeAdapter<T>() {
      @Override
      public void write(JsonWriter out, T summary) throws IOException {
        JsonObject json = nested.toJsonTree(summary).getAsJsonObject();
        json.remove(SECTIONS).getAsJsonObject().asMap().forEach(json::add);
        objects.write(out, json);
      }

      @Override
      public T read(JsonReader in) throws IOException {
        JsonObject json = objects.read(in);
        JsonObject sections = new JsonObject();
        for (Map.Entry<String, JsonElement> entry : json.entrySet()) {
          if (!COMPONENTS.contains(entry.getKey())) {
            sections.add(entry.getKey(), entry.getValue());
          }
        }
        json.add(SECTIONS, sections);
        return nested.fromJsonTree(json);
      }
    }.nullSafe();
  }
}
