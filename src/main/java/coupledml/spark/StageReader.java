package coupledml.spark;

import com.google.gson.JsonObject;
import coupledml.BadInputException;
import coupledml.engine.data.ActiveSession;
import coupledml.model.format.Checksums;
import coupledml.model.format.FittedStage;
import coupledml.model.format.Folder;
import coupledml.model.format.StageFiles;
import coupledml.model.format.StageMetadata;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;

/** Loads what {@link StageWriter} saved. */
final class StageReader<T extends Params> extends MLReader<T> {
  private final Class<T> type;
  private final BiFunction<String, Folder, T> create;

  /**
   * Creates a reader. {@code create} builds the stage from its uid and its own files, and the
   * reader then sets the params.
   */
  StageReader(Class<T> type, BiFunction<String, Folder, T> create) {
    this.type = type;
    this.create = create;
  }

  /** The reader of a model that stores only its fitted stage. */
  static <T extends Params> StageReader<T> ofModel(
      Class<T> type, BiFunction<String, FittedStage, T> create) {
    return new StageReader<>(
        type, (uid, folder) -> create.apply(uid, StageFiles.readModel(folder)));
  }

  @Override
  public T load(String path) {
    ActiveSession active = new ActiveSession(sparkSession());
    try {
      Folder folder = StageFolders.of(sparkSession(), path);
      JsonObject metadata =
          StageFolders.isLocalMode() ? StageMetadata.readPlain(folder) : StageMetadata.read(folder);
      String saved = metadata.get("class").getAsString();
      if (!saved.equals(type.getName())) {
        throw new BadInputException(
            path
                + " holds a "
                + saved
                + ", not a "
                + type.getName()
                + ". Load it with that class.");
      }
      return restore(folder, metadata);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      active.restore();
    }
  }

  /** Restores a stage whose saved class is already known to be this reader's. */
  T restore(Folder folder, JsonObject metadata) {
    Checksums.verifyFiles(folder, metadata);
    T stage = create.apply(metadata.get("uid").getAsString(), folder);
    try {
      decode(stage, metadata.getAsJsonObject("defaultParamMap"), stage::setDefault);
      decode(stage, metadata.getAsJsonObject("paramMap"), stage::set);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "The params in "
              + folder.location()
              + "/metadata are damaged, or were saved by a later release. Restore the model from a"
              + " copy, or upgrade coupledml.",
          e);
    }
    return stage;
  }

  private static void decode(
      Params stage, JsonObject values, BiConsumer<Param<Object>, Object> assign) {
    values
        .asMap()
        .forEach(
            (name, json) -> {
              Param<Object> param = stage.getParam(name);
              assign.accept(param, param.jsonDecode(json.toString()));
            });
  }
}
