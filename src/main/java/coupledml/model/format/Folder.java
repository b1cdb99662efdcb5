package coupledml.model.format;

import java.io.IOException;
import java.util.List;

/** A folder on any file system, so that one reader serves both Hadoop paths and plain Java. */
public interface Folder {
  Folder child(String name);

  /** The names inside, in ascending order; empty if there is no such folder. */
  List<String> names() throws IOException;

  /** A file's content, unpacked if its name has a codec's ending, as Spark's metadata may. */
  byte[] read(String name) throws IOException;

  /** Writes a file, and creates the folder if need be. */
  void write(String name, byte[] content) throws IOException;

  /** Where this is, for messages. */
  String location();
}
