package coupledml.model.format;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import coupledml.BadInputException;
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
      boolean encodes = first.names().contains(StageFiles.ENCODING);
      // The last stage first: if it is foreign, the model before it is not to blame.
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
   * A fitted stage, after its encoder if it has one. Without one, each slot is a column of numbers.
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
   * The folders of the stages in what {@code train} wrote, in a pipeline, or of one saved alone.
   */
  public static List<Folder> stagesIn(Folder root) throws IOException {
    Folder folder = root.names().contains("model") ? root.child("model") : root;
    List<Folder> stages =
        folder.names().contains(StageFiles.MODEL)
            ? List.of(folder)
            : stages(folder.child("stages"));
    if (stages.isEmpty()) {
      throw new BadInputException(
          root.location()
              + " holds no coupledml model. Give the folder that train wrote with --out.");
    }
    return stages;
  }

  /**
   * A pipeline's stages in order. The folder of a replaced stage may live on with a user's file.
   */
  private static List<Folder> stages(Folder folder) throws IOException {
    List<Folder> stages = new ArrayList<>();
    int last = -1;
    for (String name : folder.names()) {
      if (name.matches("\\d{1,9}_.*") && !folder.child(name).names().isEmpty()) {
        last = Math.max(last, Integer.parseInt(name.substring(0, name.indexOf('_'))));
        if (folder.child(name).child("metadata").names().stream()
            .anyMatch(part -> part.startsWith("part-"))) {
          stages.add(folder.child(name));
        }
      }
    }
    if (stages.size() <= last) {
      throw new BadInputException(
          "A stage is missing from "
              + folder.location()
              + ". Restore the model from a copy, or train it again.");
    }
    return stages;
  }

  /** One of our models that has lost its file counts too, so that it is reported as damaged. */
  private static boolean isModel(Folder stage) throws IOException {
    return stage.names().contains(StageFiles.MODEL)
        || (className(stage).startsWith("coupledml.spark.")
            && !stage.names().contains(StageFiles.ENCODING));
  }

  private static String className(Folder stage) throws IOException {
    return StageFiles.readMetadata(stage).get("class").getAsString();
  }

  /** The param's value, or JSON's null. */
  private static JsonElement param(Folder stage, String name) throws IOException {
    JsonObject metadata = StageFiles.readMetadata(stage);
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
        StageFiles.readMetadata(stage).get("uid").getAsString());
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
