package coupledml.model.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.Release;
import coupledml.model.Summary;
import coupledml.model.drift.DriftReference;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.predictor.Background;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Predictor;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes the files that our stages keep beside Spark's {@code metadata} folder. */
public final class StageFiles {
  static final int VERSION = 4;
  static final String MODEL = "model.json";
  static final String ENCODING = "encoding.json";

  private record ModelFile(
      int formatVersion,
      String generator,
      String kind,
      JsonElement predictor,
      List<String> slotNames,
      double[] fills,
      @Nullable List<Fence> fences,
      @Nullable JsonElement intervals,
      @Nullable Background background,
      @Nullable DriftReference drift,
      JsonElement summary) {}

  private record EncodingFile(int formatVersion, String generator, TableEncoding encoding) {}

  private StageFiles() {}

  public static void writeModel(Folder folder, FittedStage stage) throws IOException {
    Deployment deployment = stage.deployment();
    TreeFile trees = new TreeFile(folder);
    Gson gson = PredictorJson.gson(trees);
    JsonObject predictor =
        gson.toJsonTree(deployment.predictor(), Predictor.class).getAsJsonObject();
    JsonElement intervals = gson.toJsonTree(deployment.intervals());
    trees.write();
    ModelFile file =
        new ModelFile(
            versionOf(deployment),
            Release.NAME,
            predictor.get("kind").getAsString(),
            predictor.get("predictor"),
            deployment.slotNames(),
            deployment.fills(),
            deployment.fences(),
            intervals,
            deployment.background(),
            deployment.drift(),
            stage.loaded()
                ? Json.GSON.toJsonTree(stage.summary())
                : StoredSummary.of(stage.summary()));
    folder.write(MODEL, Json.GSON.toJson(file).getBytes(UTF_8));
  }

  public static FittedStage readModel(Folder folder) {
    return read(
        folder,
        MODEL,
        json -> {
          ModelFile file = Json.GSON.fromJson(json, ModelFile.class);
          Summary summary = requireNonNull(Json.GSON.fromJson(file.summary(), Summary.class));
          Gson gson = PredictorJson.gson(new TreeFile(folder));
          Predictor predictor;
          Intervals intervals;
          try {
            predictor = gson.fromJson(json, Predictor.class);
            intervals = gson.fromJson(file.intervals(), Intervals.class);
          } catch (PredictorJson.UnknownKindException e) {
            throw tooNew(folder, json);
          }
          if (predictor instanceof ForeignPredictor foreign && foreign.weights() == null) {
            // The first release kept the weights only in the summary.
            predictor =
                new ForeignPredictor(
                    foreign.inputSize(),
                    summary.chosen().stream().mapToDouble(Summary.Chosen::weight).toArray());
          }
          int size = predictor.inputSize();
          List<Fence> fences = Objects.requireNonNullElse(file.fences(), List.of());
          fences.forEach(fence -> Objects.checkIndex(fence.column(), size));
          if (size != file.fills().length || size != file.slotNames().size()) {
            throw new JsonParseException("the sizes disagree");
          }
          return new FittedStage(
              new Deployment(
                  predictor,
                  file.slotNames(),
                  file.fills(),
                  fences,
                  intervals,
                  file.background(),
                  file.drift()),
              summary,
              true);
        });
  }

  public static void writeEncoding(Folder folder, TableEncoding encoding) throws IOException {
    // A reader of version 1 would take an unknown label for a number.
    int version =
        Math.max(
            encoding.label().equals(LabelEncoding.UNKNOWN) ? 2 : 1,
            ColumnJson.version(encoding.features()));
    folder.write(
        ENCODING, Json.write(new EncodingFile(version, Release.NAME, encoding)).getBytes(UTF_8));
  }

  public static TableEncoding readEncoding(Folder folder) {
    return read(
        folder,
        ENCODING,
        json -> requireNonNull(Json.GSON.fromJson(json, EncodingFile.class).encoding()));
  }

  private static <T> T read(Folder folder, String name, Function<JsonObject, T> decode) {
    try {
      JsonObject json =
          JsonParser.parseString(new String(folder.read(name), UTF_8)).getAsJsonObject();
      if (json.get("formatVersion").getAsInt() > VERSION) {
        throw tooNew(folder, json);
      }
      return decode.apply(json);
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(folder, name, e);
    }
  }

  static BadInputException missing(Folder folder, String name) {
    return damaged(folder, name, new FileNotFoundException(name));
  }

  static BadInputException damaged(Folder folder, String name, Exception cause) {
    return new BadInputException(
        folder.location()
            + "/"
            + name
            + " is missing or damaged. Restore the model from a copy, or train it again.",
        cause);
  }

  private static BadInputException tooNew(Folder folder, JsonObject json) {
    return new BadInputException(
        "The model in "
            + folder.location()
            + " was saved by "
            + json.get("generator").getAsString()
            + " in a form that "
            + Release.NAME
            + " cannot read. Upgrade coupledml.");
  }

  /**
   * Returns the earliest format version that reads this model correctly. Saving with that version
   * lets older scorers load as many models as possible.
   */
  private static int versionOf(Deployment deployment) {
    Intervals intervals = deployment.intervals();
    if ((deployment.predictor() instanceof ClippedPredictor clipped && clipped.ceiling() != null)
        || (intervals != null && intervals.atMostOne())) {
      return 4;
    }
    return deployment.fences().isEmpty() ? 1 : 2;
  }
}
