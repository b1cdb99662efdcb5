package coupledml.model.format;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import coupledml.BadInputException;
import coupledml.model.Summary;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.ForeignPredictor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the encoding and the fitted stage in a saved folder, without Spark. */
public record SavedModel(TableModel model, Summary summary) {

  public static SavedModel read(Folder root) {
    try {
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
      Folder first = stages.get(0);
      if (stages.size() > 2) {
        throw needsSpark(root);
      }
      Folder last = stages.get(stages.size() - 1);
      FittedStage fitted = StageFiles.readModel(last);
      if (fitted.deployment().predictor() instanceof ForeignPredictor) {
        throw ForeignPredictor.needsSpark();
      }
      boolean ours = first.names().contains(StageFiles.ENCODING);
      if (stages.size() == 2 && !ours && !assembles(first, fitted.deployment().slotNames())) {
        throw needsSpark(root);
      }
      TableEncoding encoding = ours ? StageFiles.readEncoding(first) : plainNumbers(fitted);
      JsonElement threshold =
          StageFiles.readMetadata(last).getAsJsonObject("paramMap").get("threshold");
      return new SavedModel(
          new TableModel(
              encoding,
              fitted.deployment(),
              threshold == null ? TableModel.EVEN_ODDS : threshold.getAsDouble()),
          fitted.summary());
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot read the model in " + root.location() + ": " + e.getMessage(), e);
    }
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

  /** Whether the stage is a VectorAssembler whose inputs are exactly these plain columns. */
  private static boolean assembles(Folder stage, List<String> slotNames) throws IOException {
    JsonObject metadata = StageFiles.readMetadata(stage);
    return metadata.get("class").getAsString().endsWith(".VectorAssembler")
        && Json.GSON
            .toJsonTree(slotNames)
            .equals(metadata.getAsJsonObject("paramMap").get("inputCols"));
  }

  private static TableEncoding plainNumbers(FittedStage fitted) {
    Deployment deployment = fitted.deployment();
    List<ColumnEncoding> columns = new ArrayList<>();
    for (int j = 0; j < deployment.fills().length; j++) {
      columns.add(
          ColumnEncoding.numeric(
              deployment.slotNames().get(j),
              ColumnEncoding.Kind.NUMBER,
              new double[] {deployment.fills()[j]}));
    }
    int classes =
        deployment.predictor() instanceof Classifier classifier ? classifier.classes() : 0;
    return new TableEncoding(
        new Encoding(columns, MissingValues.USUAL),
        new LabelEncoding(
            fitted.summary().label(),
            Spelling.PLAIN,
            IntStream.range(0, classes).mapToObj(Integer::toString).toList()));
  }

  private static BadInputException needsSpark(Folder root) {
    return new BadInputException(
        "The pipeline in "
            + root.location()
            + " has stages that only Spark can run. Load it with PipelineModel.load, or save its"
            + " last stage alone.");
  }
}
