package coupledml.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import coupledml.cluster.ScopedJobs;
import coupledml.math.Cancellation;
import coupledml.model.Summary;
import coupledml.output.StagedOutput;
import coupledml.report.HtmlReport;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@code train} writes: a pipeline and its two reports. A kept teacher is a folder
 * of the same kind inside it.
 */
public final class TrainedFolder implements AutoCloseable {
  public static final String TEACHER = "teacher";

  private static final String METADATA = "metadata/" + StagedOutput.SPARK_FILE + "?";
  private static final String STAGE =
      "\\d+_[A-Za-z]+_\\p{XDigit}{12}/(" + METADATA + "|(model|encoding)\\.json|trees\\.bin)?";
  public static final StagedOutput.Kind KIND =
      new StagedOutput.Kind(
          "a folder that train wrote",
          TrainedFolder::wasWrittenByTrain,
          Pattern.compile(
              "/"
                  + TEACHER
                  + "/|(/"
                  + TEACHER
                  + ")?(/report\\.(json|html)|/model/("
                  + METADATA
                  + "|stages/("
                  + STAGE
                  + ")?)?)"));

  private final SparkSession spark;
  private final StagedOutput output;

  /** Checks that the folder can be written, before any work is done. */
  TrainedFolder(SparkSession spark, String location, boolean overwrite) throws IOException {
    this.spark = spark;
    this.output = new StagedOutput(spark, Option.OUT.flag(), location, overwrite, KIND);
  }

  private static boolean wasWrittenByTrain(HadoopFolder folder) throws IOException {
    if (StagedOutput.isEmptyFolder(folder)) {
      return true;
    }
    return folder.names().containsAll(List.of("model", "report.json"))
        && new String(folder.read("report.json"), UTF_8).contains("\"generator\": \"coupledml ");
  }

  /** Saves the model without its teacher. */
  void save(Trained trained) throws IOException {
    save(trained, null);
  }

  void save(Trained trained, @Nullable Trained teacher) throws IOException {
    HadoopFolder folder = output.folder();
    try (ScopedJobs unused = new ScopedJobs(spark.sparkContext())) {
      if (isOnLocalDisk(output.scratch())) {
        // Hadoop can swallow an interrupt while it waits for chmod, so another thread writes.
        Cancellation.inPool(() -> write(trained, teacher, folder));
      } else {
        write(trained, teacher, folder);
      }
    }
    output.commit();
  }

  /** Returns whether the folder is on the local disk, possibly through a view such as viewfs. */
  private static boolean isOnLocalDisk(HadoopFolder folder) throws IOException {
    return "file".equals(folder.files().resolvePath(folder.path()).toUri().getScheme());
  }

  private HadoopFolder write(Trained trained, @Nullable Trained teacher, HadoopFolder folder)
      throws IOException {
    if (teacher != null) {
      write(teacher, null, folder.child(TEACHER));
    }
    trained.save(folder.child("model"));
    Summary summary = trained.model().summary();
    folder.write("report.json", summary.toJson().getBytes(UTF_8));
    folder.write("report.html", HtmlReport.of(summary).getBytes(UTF_8));
    return folder;
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}
