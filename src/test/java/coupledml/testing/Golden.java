package coupledml.testing;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The golden table and its answers, which {@code golden/make.py} computes. */
@SuppressWarnings("MutablePublicArray") // Spark's setters take arrays.
public final class Golden {
  public static final Path TABLE = Path.of("src/test/resources/golden/small.csv");
  public static final String[] X = {"x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8"};
  public static final String[] W = {"w1", "w2", "w3", "w4"};

  private Golden() {}

  public static JsonElement expected(String key) {
    return JsonParser.parseString(read(TABLE.resolveSibling("expected.json")))
        .getAsJsonObject()
        .get(key);
  }

  public static double[] numbers(JsonElement object, String key) {
    return new Gson().fromJson(object.getAsJsonObject().get(key), double[].class);
  }

  public static double number(JsonElement object, String key) {
    return object.getAsJsonObject().get(key).getAsDouble();
  }

  /** The rows, with the label {@code y} or {@code c}. */
  public static List<Example> examples(String label) {
    return read(TABLE)
        .lines()
        .skip(1)
        .map(
            line -> {
              double[] cells =
                  Arrays.stream(line.split(",", -1))
                      .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                      .toArray();
              return new Example(
                  RowVector.dense(Arrays.copyOf(cells, 8)),
                  RowVector.dense(Arrays.copyOfRange(cells, 8, 12)),
                  cells[label.equals("y") ? 12 : 13],
                  1,
                  0);
            })
        .toList();
  }

  /** The table as Spark's own reader gives it. */
  public static Dataset<Row> table() {
    return SharedSpark.get()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(TABLE.toString());
  }

  public static VectorAssembler assembler() {
    return new VectorAssembler().setInputCols(X).setOutputCol("features");
  }

  public static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
