package coupledml.spark;

import coupledml.cluster.HadoopFolder;
import coupledml.model.format.Folder;
import coupledml.model.format.LocalFolder;
import java.io.IOException;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;

/** Internal: where a stage is saved or loaded. */
public final class StageFolders {
  private StageFolders() {}

  /**
   * Returns the folder at a path. Under {@code saveToLocal} and {@code loadFromLocal}, which Spark
   * Connect uses to cache its models, the path is on the driver's local disk.
   */
  static Folder of(SparkSession spark, String path) throws IOException {
    return isLocalMode()
        ? new LocalFolder(java.nio.file.Path.of(path))
        : HadoopFolder.of(spark, path);
  }

  /** Returns whether this thread is inside {@code saveToLocal} or {@code loadFromLocal}. */
  public static boolean isLocalMode() {
    try {
      return Class.forName("org.apache.spark.ml.util.ReadWriteUtils")
                  .getMethod("localSavingModeState")
                  .invoke(null)
              instanceof ThreadLocal<?> state
          && Objects.equals(state.get(), true);
    } catch (ReflectiveOperationException absent) {
      // Spark has the mode from 4.1 on.
      return false;
    }
  }
}
