package coupledml.spark;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.engine.data.ActiveSession;
import coupledml.model.format.Checksums;
import coupledml.model.format.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWriter;

/**
 * Saves a stage: its own files, then Spark's usual {@code metadata} with their checksums. It writes
 * from the driver through Hadoop's FileSystem, so it runs no job and needs none of MLlib's private
 * API.
 */
final class StageWriter extends MLWriter {
  private final Params stage;
  private final Contents contents;

  interface Contents {
    void writeTo(Folder folder) throws IOException;
  }

  StageWriter(Params stage, Contents contents) {
    this.stage = stage;
    this.contents = contents;
  }

  @Override
  public void saveImpl(String path) {
    ActiveSession active = new ActiveSession(sparkSession());
    try {
      writeTo(StageFolders.of(sparkSession(), path), StageFolders.isLocalMode());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      active.restore();
    }
  }

  /**
   * Writes the stage. In local mode the metadata is one plain file, as a pipeline's reader then
   * expects.
   */
  void writeTo(Folder folder, boolean localMode) throws IOException {
    JsonObject set = new JsonObject();
    JsonObject defaults = new JsonObject();
    for (Param<?> param : stage.params()) {
      encode(param, set, defaults);
    }
    contents.writeTo(folder);
    byte[] line = metadata(stage.getClass(), stage.uid(), set, defaults, Checksums.of(folder));
    if (localMode) {
      folder.write("metadata", line);
    } else {
      folder.child("metadata").write("part-00000", line);
    }
  }

  /** The line that Spark's own readers expect. */
  static byte[] metadata(
      Class<?> type, String uid, JsonObject set, JsonObject defaults, JsonObject checksums) {
    JsonObject metadata = new JsonObject();
    metadata.addProperty("class", type.getName());
    metadata.addProperty("timestamp", System.currentTimeMillis());
    metadata.addProperty("sparkVersion", org.apache.spark.package$.MODULE$.SPARK_VERSION());
    metadata.addProperty("uid", uid);
    metadata.add("paramMap", set);
    metadata.add("defaultParamMap", defaults);
    return Checksums.line(metadata, checksums);
  }

  private <T> void encode(Param<T> param, JsonObject set, JsonObject defaults) {
    // A param whose value is a stage is skipped here. The Contents callback saves it in its own
    // folder.
    if (stage.isSet(param) && !(stage.get(param).get() instanceof PipelineStage)) {
      set.add(param.name(), JsonParser.parseString(param.jsonEncode(stage.get(param).get())));
    }
    if (stage.hasDefault(param)) {
      defaults.add(
          param.name(), JsonParser.parseString(param.jsonEncode(stage.getDefault(param).get())));
    }
  }
}
