package coupledml.model.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Reads Spark's own description of a saved stage or pipeline: its class, uid and params. */
public final class StageMetadata {
  private static final String NAME = "metadata";

  private StageMetadata() {}

  /** The metadata in its usual place, a part file in a folder. */
  public static JsonObject read(Folder stage) throws IOException {
    Optional<String> part = part(stage);
    if (part.isPresent()) {
      return parse(stage.child(NAME), part.get());
    }
    List<String> signs = List.of(NAME, "stages", StageFiles.MODEL, StageFiles.ENCODING);
    if (stage.names().stream().anyMatch(signs::contains)) {
      throw StageFiles.missing(stage, NAME + "/part-*");
    }
    throw new BadInputException(
        stage.location() + " holds no saved stage. Give the folder that was saved.");
  }

  /** The metadata as one plain file, which Spark's local mode writes. */
  public static JsonObject readPlain(Folder stage) throws IOException {
    return parse(stage, NAME);
  }

  static boolean isIn(Folder stage) throws IOException {
    return part(stage).isPresent();
  }

  private static Optional<String> part(Folder stage) throws IOException {
    return stage.child(NAME).names().stream().filter(name -> name.startsWith("part-")).findFirst();
  }

  private static JsonObject parse(Folder folder, String name) throws IOException {
    try {
      String line = new String(folder.read(name), UTF_8);
      JsonObject metadata = JsonParser.parseString(line).getAsJsonObject();
      Checksums.verifyLine(line, metadata);
      requireNonNull(metadata.getAsJsonPrimitive("class"));
      requireNonNull(metadata.getAsJsonPrimitive("uid"));
      requireNonNull(metadata.getAsJsonObject("paramMap"));
      return metadata;
    } catch (LocalFolder.UnknownCodecException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw StageFiles.damaged(folder, name, e);
    }
  }
}
