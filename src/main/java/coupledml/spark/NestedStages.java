package coupledml.spark;

import com.google.gson.JsonObject;
import coupledml.BadInputException;
import coupledml.cluster.Globs;
import coupledml.cluster.HadoopFolder;
import coupledml.model.format.Folder;
import coupledml.model.format.StageMetadata;
import java.io.IOException;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;

/** Internal: saves and loads stages of any library inside one of ours. */
public final class NestedStages {
  private NestedStages() {}

  static void requireWritable(PipelineStage stage) {
    if (!(stage instanceof MLWritable)) {
      throw new BadInputException(
          stage.getClass().getName() + " cannot be saved. Make it implement MLWritable.");
    }
  }

  static void save(PipelineStage stage, Folder folder) throws IOException {
    ((MLWritable) stage).save(folder.location());
  }

  /**
   * Loads a stage as Spark does, through the static {@code read()} method of the class that its
   * metadata names.
   */
  public static <T> T load(Folder folder, Class<T> type) {
    try {
      JsonObject metadata = StageMetadata.read(folder);
      String name = metadata.get("class").getAsString();
      Class<?> saved =
          Class.forName(name, false, Thread.currentThread().getContextClassLoader())
              .asSubclass(type);
      MLReader<?> reader = (MLReader<?>) saved.getMethod("read").invoke(null);
      boolean globs = name.startsWith("org.apache.spark.") && !StageFolders.isLocalMode();
      boolean needsNoSession = !(folder instanceof HadoopFolder || StageFolders.isLocalMode());
      return type.cast(
          needsNoSession && reader instanceof StageReader<?> ours
              ? ours.restore(folder, metadata)
              : reader.load(globs ? Globs.escape(folder.location()) : folder.location()));
    } catch (IOException | ReflectiveOperationException | ClassCastException e) {
      throw new BadInputException(
          "Cannot load the stage in "
              + folder.location()
              + ": "
              + e
              + ". Put its library on the class path.",
          e);
    }
  }
}
