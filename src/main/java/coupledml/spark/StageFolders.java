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
   * Under {@code saveToLocal} and {@code loadFromLocal}, by which Spark Connect keeps its models,
   * the path is the driver's own.
   */
  static Folder of(SparkSession spark, String path) throws IOException {
    return isLocalMode()
        ? new LocalFolder(java.nio.file.Path.of(path))
        : HadoopFolder.of(spark, path);
  }

  /** Whether this thread is in one of those two methods. */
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
