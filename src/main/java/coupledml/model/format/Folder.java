package coupledml.model.format;

import java.io.IOException;
import java.util.List;

/** A folder on any file system, so that one reader serves both Hadoop paths and plain Java. */
public interface Folder {
  Folder child(String name);

  /** The names inside, in ascending order; empty if there is no such folder. */
  List<String> names() throws IOException;

  /**
   * Reads a file. It is decompressed if its name has a compression codec's extension, as Spark's
   * metadata files may.
   */
  byte[] read(String name) throws IOException;

  /** Writes a file, and creates the folder if need be. */
  void write(String name, byte[] content) throws IOException;

  /** Where this is, for messages. */
  String location();
}
