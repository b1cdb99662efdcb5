package coupledml.model.format;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.model.Summary;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.ForeignPredictor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding and the fitted stage in a saved folder, without Spark. */
public record SavedModel(TableModel model, Summary summary) {

  public static SavedModel read(Folder root) {
    try {
      List<Folder> stages = stagesIn(root);
      Folder first = stages.get(0);
      Folder last = stages.get(stages.size() - 1);
      for (Folder stage : stages) {
        // A stage that has lost its metadata is refused below, where its params are read.
        if (StageMetadata.isIn(stage)) {
          Checksums.verifyFiles(stage, StageMetadata.read(stage));
        }
      }
      boolean encodes = isEncoder(first);
      // Check the last stage first. If it belongs to another library, the error should name it and
      // not our model before it.
      for (Folder stage : Stream.concat(Stream.of(last), stages.stream()).toList()) {
        boolean runs =
            stage.equals(last)
                ? isModel(stage)
                : stage.equals(first) && (encodes || className(first).endsWith(".VectorAssembler"));
        if (!runs) {
          throw needsSpark(root, stage);
        }
      }
      FittedStage fitted = StageFiles.readModel(last);
      if (stages.size() == 2
          && !(encodes
              ? param(first, "outputCol").equals(param(last, "featuresCol"))
              : param(first, "inputCols")
                  .equals(Json.GSON.toJsonTree(fitted.deployment().slotNames())))) {
        throw needsSpark(root, first);
      }
      JsonElement threshold = param(last, "threshold");
      return of(
          encodes ? StageFiles.readEncoding(first) : null,
          fitted,
          threshold.isJsonNull() ? TableModel.EVEN_ODDS : threshold.getAsDouble());
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot read the model in " + root.location() + ": " + e.getMessage(), e);
    }
  }

  /**
   * Combines a fitted stage with its encoder. If there is no encoder, each feature is read from a
   * numeric column of the same name.
   */
  public static SavedModel of(
      @Nullable TableEncoding encoder, FittedStage fitted, double threshold) {
    Deployment deployment = fitted.deployment();
    if (deployment.predictor() instanceof ForeignPredictor) {
      throw ForeignPredictor.needsSpark();
    }
    int classes =
        deployment.predictor() instanceof Classifier classifier ? classifier.classes() : 0;
    TableEncoding encoding =
        new TableEncoding(
            encoder == null ? plainNumbers(deployment) : encoder.features(),
            encoder == null || encoder.label().equals(LabelEncoding.UNKNOWN)
                ? new LabelEncoding(
                    fitted.summary().label(),
                    Spelling.PLAIN,
                    IntStream.range(0, classes).mapToObj(Integer::toString).toList())
                : encoder.label());
    return new SavedModel(new TableModel(encoding, deployment, threshold), fitted.summary());
  }

  /**
   * Returns the folders of the stages. {@code root} may be the output of {@code train}, a saved
   * pipeline, or a single saved stage.
   */
  public static List<Folder> stagesIn(Folder root) throws IOException {
    Folder folder = root.names().contains("model") ? root.child("model") : root;
    boolean alone =
        folder.names().contains(StageFiles.MODEL)
            || (!folder.names().contains("stages")
                && StageMetadata.isIn(folder)
                && isModel(folder));
    List<Folder> stages = alone ? List.of(folder) : stages(folder);
    if (stages.isEmpty()) {
      throw BadInputException.of(
          "%s holds no coupledml model. Give the folder that %s.",
          root.location(),
          Finding.of("train wrote with %s", Option.OUT)
              .otherwise(Finding.text("train wrote, or in which a fitted pipeline was saved")));
    }
    return stages;
  }

  /**
   * Returns a pipeline's stages in the order of its metadata. A listing of the folder would not do,
   * because the folder of a replaced stage remains if a user's file is in it.
   */
  private static List<Folder> stages(Folder pipeline) throws IOException {
    Folder folder = pipeline.child("stages");
    if (folder.names().isEmpty() && !StageMetadata.isIn(pipeline)) {
      return List.of();
    }
    JsonElement listed;
    try {
      listed = param(pipeline, "stageUids");
    } catch (LocalFolder.UnknownCodecException e) {
      return stagesByName(folder);
    }
    JsonArray uids = listed.isJsonArray() ? listed.getAsJsonArray() : new JsonArray();
    List<Folder> stages = new ArrayList<>();
    // Spark pads each number to the width of the count.
    String pattern = "%0" + Integer.toString(uids.size()).length() + "d_%s";
    for (JsonElement uid : uids) {
      String name = String.format(Locale.ROOT, pattern, stages.size(), uid.getAsString());
      if (folder.child(name).names().isEmpty()) {
        throw StageFiles.missing(folder, name);
      }
      StageMetadata.read(folder.child(name));
      stages.add(folder.child(name));
    }
    return stages;
  }

  /**
   * Finds the stages from their folder names, for a pipeline whose metadata only Spark can
   * decompress.
   */
  private static List<Folder> stagesByName(Folder folder) throws IOException {
    List<Folder> stages = new ArrayList<>();
    for (String name : folder.names()) {
      if (name.matches("\\d{1,9}_.*") && !folder.child(name).names().isEmpty()) {
        if (Integer.parseInt(name.substring(0, name.indexOf('_'))) != stages.size()) {
          throw StageFiles.missing(folder, stages.size() + "_*");
        }
        stages.add(folder.child(name));
      }
    }
    return stages;
  }

  /**
   * Returns whether the stage is one of our models. One that has lost {@code model.json} counts
   * too, so that it is reported as damaged.
   */
  private static boolean isModel(Folder stage) throws IOException {
    return stage.names().contains(StageFiles.MODEL)
        || (className(stage).matches("coupledml\\.spark\\.\\w+Model") && !isEncoder(stage));
  }

  private static boolean isEncoder(Folder stage) throws IOException {
    return stage.names().contains(StageFiles.ENCODING)
        || (StageMetadata.isIn(stage)
            && className(stage).equals("coupledml.spark.ColumnEncoderModel"));
  }

  private static String className(Folder stage) throws IOException {
    return StageMetadata.read(stage).get("class").getAsString();
  }

  /** The param's value, or JSON's null. */
  private static JsonElement param(Folder stage, String name) throws IOException {
    JsonObject metadata = StageMetadata.read(stage);
    return Stream.of("paramMap", "defaultParamMap")
        .map(metadata::getAsJsonObject)
        .filter(values -> values != null && values.has(name))
        .map(values -> values.get(name))
        .findFirst()
        .orElse(JsonNull.INSTANCE);
  }

  private static Encoding plainNumbers(Deployment deployment) {
    return new Encoding(
        IntStream.range(0, deployment.fills().length)
            .<ColumnEncoding>mapToObj(
                j -> new NumberColumn(deployment.slotNames().get(j), deployment.fills()[j]))
            .toList(),
        MissingValues.USUAL);
  }

  private static BadInputException needsSpark(Folder root, Folder stage) throws IOException {
    return needsSpark(
        "The pipeline in " + root.location(),
        className(stage),
        StageMetadata.read(stage).get("uid").getAsString());
  }

  /** The error for a stage that does not fit the pipelines that run without Spark. */
  public static BadInputException needsSpark(String pipeline, String className, String uid) {
    return new BadInputException(
        pipeline
            + " needs Spark because of its stage "
            + className.substring(className.lastIndexOf('.') + 1)
            + " ("
            + uid
            + "). Without Spark, only a coupledml model runs: alone, or on the output of one"
            + " ColumnEncoder, or of one VectorAssembler of plain numbers. Keep just those stages,"
            + " or use PipelineModel.load.");
  }
}
