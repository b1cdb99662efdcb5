package coupledml.job;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.HadoopFolder;
import coupledml.cluster.ScopedJobs;
import coupledml.cluster.Sessions;
import coupledml.engine.data.ActiveSession;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.SmallTextFile;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark as one job needs it, with the job's progress. */
public class JobSession implements AutoCloseable {
  private final @Nullable SparkSession spark;
  private final Progress progress;
  private final @Nullable ActiveSession active;
  private final @Nullable ScopedJobs jobs;

  /**
   * Configures the session for a job. This changes its settings, so pass a {@link #copyOf copy} of
   * a caller's session.
   */
  protected JobSession(SparkSession spark, Progress progress) {
    this.spark = spark;
    this.progress = progress;
    this.active = new ActiveSession(spark);
    this.jobs = new ScopedJobs(spark.sparkContext());
    // Column names are case-sensitive, and times must not depend on the zone in which the job runs.
    spark.conf().set("spark.sql.caseSensitive", true);
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    spark.sparkContext().addSparkListener(progress);
  }

  /** A session without Spark, for a job whose table is a {@link SmallTextFile}. */
  protected JobSession(Progress progress) {
    this.spark = null;
    this.progress = progress;
    this.active = null;
    this.jobs = null;
  }

  protected static SparkSession copyOf(SparkSession shared) {
    return Sessions.copyOf(shared);
  }

  public final SparkSession spark() {
    return requireNonNull(spark, "This job runs without Spark.");
  }

  /** The settings of the file systems. */
  public final Configuration hadoop() {
    return spark == null ? new Configuration() : HadoopFolder.configuration(spark);
  }

  /** Opens a table for a model that reads the columns {@code inUse}. */
  final Table open(
      String location, ReadOptions options, TableReader.Purpose purpose, List<String> inUse) {
    return spark == null
        ? TableReader.openOnDriver(hadoop(), location, options)
        : TableReader.open(spark, location, options, purpose, inUse);
  }

  public final Progress progress() {
    return progress;
  }

  @Override
  public void close() {
    progress.pause();
    if (spark != null) {
      spark.sparkContext().removeSparkListener(progress);
      requireNonNull(jobs).close();
      requireNonNull(active).restore();
    }
  }
}
