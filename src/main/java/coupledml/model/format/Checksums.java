package coupledml.model.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * Checksums that detect a damaged model. They are stored in the stage's metadata, so they cannot be
 * lost while the stage still loads. Spark and earlier releases ignore them there.
 */
public final class Checksums {
  private static final String OF_FILES = "fileChecksums";
  private static final String OF_LINE = "checksum";

  private Checksums() {}

  /** The checksum of each file at or below a folder, by its relative path. */
  public static JsonObject of(Folder folder) throws IOException {
    JsonObject checksums = new JsonObject();
    collect(folder, "", checksums);
    return checksums;
  }

  private static void collect(Folder folder, String prefix, JsonObject checksums)
      throws IOException {
    for (String name : folder.names()) {
      // Markers such as _SUCCESS and Hadoop's .crc files are no part of a model.
      if (name.startsWith("_") || name.startsWith(".")) {
        continue;
      }
      if (!folder.child(name).names().isEmpty()) {
        collect(folder.child(name), prefix + name + "/", checksums);
        continue;
      }
      try {
        checksums.addProperty(prefix + name, checksum(folder.read(name)));
      } catch (FileNotFoundException emptyFolder) {
        // Another library's stage may leave an empty folder, which has nothing to check.
      }
    }
  }

  /**
   * Returns the metadata as one line of JSON, with the checksums of the files and, last, the
   * checksum of the line itself.
   */
  public static byte[] line(JsonObject metadata, JsonObject ofFiles) {
    JsonObject whole = metadata.deepCopy();
    whole.add(OF_FILES, ofFiles);
    String json = whole.toString();
    return withChecksum(json.substring(0, json.length() - 1)).getBytes(UTF_8);
  }

  private static String withChecksum(String start) {
    return start + ",\"" + OF_LINE + "\":\"" + checksum(start.getBytes(UTF_8)) + "\"}\n";
  }

  /**
   * Throws if the metadata line has checksums and does not match its own. Either checksum key
   * triggers the check, since the damage may be in the other key's name.
   */
  static void verifyLine(String line, JsonObject metadata) throws IOException {
    if (metadata.has(OF_FILES) || metadata.has(OF_LINE)) {
      int end = line.lastIndexOf(",\"" + OF_LINE + "\":");
      if (end < 0 || !line.equals(withChecksum(line.substring(0, end)))) {
        throw mismatch();
      }
    }
  }

  /** Refuses a stage that has lost a file, or one of whose files has changed. */
  public static void verifyFiles(Folder stage, JsonObject metadata) {
    if (!metadata.has(OF_FILES)) {
      verifyByHadoop(stage, List.of(StageFiles.ENCODING, StageFiles.MODEL, TreeFile.NAME));
      verifyByHadoop(stage.child("metadata"), List.of("part-00000"));
      return;
    }
    for (Map.Entry<String, JsonElement> file : metadata.getAsJsonObject(OF_FILES).entrySet()) {
      try {
        if (!checksum(read(stage, file.getKey())).equals(file.getValue().getAsString())) {
          throw mismatch();
        }
      } catch (IOException e) {
        throw StageFiles.damaged(stage, file.getKey(), e);
      }
    }
  }

  private static byte[] read(Folder folder, String path) throws IOException {
    int slash = path.indexOf('/');
    return slash < 0
        ? folder.read(path)
        : read(folder.child(path.substring(0, slash)), path.substring(slash + 1));
  }

  /**
   * Verifies Hadoop's {@code .crc} files, for a stage that has none of our checksums. A reader
   * without Hadoop would otherwise not check them. Such a file holds a marker, the chunk size, and
   * the CRC-32 of each chunk.
   */
  private static void verifyByHadoop(Folder folder, List<String> names) {
    for (String name : names) {
      try {
        if (!folder.names().contains("." + name + ".crc")) {
          continue;
        }
        ByteBuffer sums = ByteBuffer.wrap(folder.read("." + name + ".crc"));
        if (sums.remaining() < 2 * Integer.BYTES || sums.getInt(Integer.BYTES) <= 0) {
          continue; // Hadoop too ignores a checksum file that has no header.
        }
        int chunk = sums.position(Integer.BYTES).getInt();
        byte[] content = folder.read(name);
        for (long start = 0; start < content.length; start += chunk) {
          int crc = crc(content, (int) start, (int) Math.min(chunk, content.length - start));
          if (sums.remaining() < Integer.BYTES || sums.getInt() != crc) {
            throw mismatch();
          }
        }
      } catch (IOException e) {
        throw StageFiles.damaged(folder, name, e);
      }
    }
  }

  private static String checksum(byte[] content) {
    return HexFormat.of().toHexDigits(crc(content, 0, content.length));
  }

  private static int crc(byte[] content, int start, int length) {
    CRC32 crc = new CRC32();
    crc.update(content, start, length);
    return (int) crc.getValue();
  }

  private static IOException mismatch() {
    return new IOException("The content does not match its checksum.");
  }
}
