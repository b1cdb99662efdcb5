package coupledml.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.Release;
import coupledml.model.format.Folder;
import coupledml.model.format.Json;
import coupledml.report.Chart;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What an experiment produces: {@code results.json}, figures, and a table for the terminal. */
public final class Outcome {
  public static final String FILE = "results.json";

  private final String metric;
  private final Scoreboard methods;
  private final Map<String, Object> json = new LinkedHashMap<>();
  private final Map<String, Chart> figures = new LinkedHashMap<>();

  Outcome(String metric, Scoreboard methods) {
    this.metric = metric;
    this.methods = methods;
    json.put("generator", Release.NAME);
    json.put("metric", metric);
    json.put("methods", methods.results());
  }

  Outcome with(String key, Object value) {
    json.put(key, value);
    return this;
  }

  Outcome figure(String name, Chart chart) {
    figures.put(name + ".svg", chart);
    return this;
  }

  public void writeTo(Folder folder) throws IOException {
    folder.write(FILE, Json.write(json).getBytes(UTF_8));
    for (Map.Entry<String, Chart> figure : figures.entrySet()) {
      folder.write(figure.getKey(), figure.getValue().standalone().getBytes(UTF_8));
    }
  }

  public String table() {
    StringBuilder text =
        new StringBuilder(
            String.format(Locale.ROOT, "%-24s %12s %12s\n", "method", metric, "std. error"));
    methods
        .results()
        .forEach(
            (method, result) ->
                text.append(
                    String.format(
                        Locale.ROOT, "%-24s %12.4f %12.4f\n", method, result.mean(), result.se())));
    return text.toString();
  }
}
