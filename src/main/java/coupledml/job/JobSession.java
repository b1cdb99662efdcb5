package coupledml.job;

import coupledml.cluster.ScopedJobs;
import coupledml.cluster.Sessions;
import coupledml.engine.data.ActiveSession;
import org.apache.spark.sql.SparkSession;

/** Spark as one job needs it, with the job's progress. */
public class JobSession implements AutoCloseable {
  private final SparkSession spark;
  private final Progress progress;
  private final ActiveSession active;
  private final ScopedJobs jobs;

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

  protected static SparkSession copyOf(SparkSession shared) {
    return Sessions.copyOf(shared);
  }

  public final SparkSession spark() {
    return spark;
  }

  public final Progress progress() {
    return progress;
  }

  @Override
  public void close() {
    progress.pause();
    spark.sparkContext().removeSparkListener(progress);
    jobs.close();
    active.restore();
  }
}
