package coupledml.cli;

import coupledml.cluster.ScopedJobs;
import coupledml.engine.data.ActiveSession;
import java.io.PrintWriter;
import java.io.Writer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark for one command, with the command's progress and output. */
final class Session implements AutoCloseable {
  private final SparkSession spark;
  private final ActiveSession active;
  private final ScopedJobs jobs;
  private final boolean owned;
  private final Progress progress;
  private final PrintWriter out;

  Session(@Nullable String master, boolean verbose, Progress progress, PrintWriter out) {
    this.progress = progress;
    this.out = out;
    boolean embedded = System.getProperty("spark.app.submitTime") == null;
    if (embedded && System.getProperty("log4j2.configurationFile") == null) {
      System.setProperty("log4j2.configurationFile", "coupledml/log4j2-launcher.properties");
      // Probing for native BLAS prints warnings that bypass the log.
      System.getProperties().putIfAbsent("dev.ludovic.netlib.blas.allowNative", "false");
      java.util.logging.Logger.getLogger("")
          .setLevel(verbose ? java.util.logging.Level.INFO : java.util.logging.Level.OFF);
      System.setProperty("coupledml.log.level", verbose ? "info" : "off");
    }
    this.owned = SparkSession.getDefaultSession().isEmpty();
    if (owned) {
      progress.step("Starting Spark");
    }
    this.spark =
        owned
            ? SparkSession.builder().config(settings(master, embedded)).getOrCreate()
            : copyOf(SparkSession.active());
    this.active = new ActiveSession(spark);
    this.jobs = new ScopedJobs(spark.sparkContext());
    configure();
  }

  /** Beside a caller's session, whose settings stay as they are. Nothing is printed. */
  Session(SparkSession shared, Progress progress) {
    this.progress = progress;
    this.out = new PrintWriter(Writer.nullWriter());
    this.owned = false;
    this.spark = copyOf(shared);
    this.active = new ActiveSession(spark);
    this.jobs = new ScopedJobs(spark.sparkContext());
    configure();
  }

  private void configure() {
    // Names are taken literally, and a time must not depend on where the job runs.
    spark.conf().set("spark.sql.caseSensitive", true);
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    spark.sparkContext().addSparkListener(progress);
  }

  /** A new session alone would forget what was set on the caller's, such as a store's address. */
  private static SparkSession copyOf(SparkSession shared) {
    SparkSession copy = shared.newSession();
    scala.collection.Iterator<scala.Tuple2<String, String>> settings =
        shared.conf().getAll().iterator();
    while (settings.hasNext()) {
      scala.Tuple2<String, String> setting = settings.next();
      copy.sessionState().conf().setConfString(setting._1(), setting._2());
    }
    return copy;
  }

  private static SparkConf settings(@Nullable String master, boolean embedded) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "coupledml");
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    if (!embedded) {
      return conf;
    }
    conf.setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.driver.maxResultSize", "0");
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      return conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    return conf.setJars(JavaSparkContext.jarOfClass(Session.class));
  }

  SparkSession spark() {
    return spark;
  }

  Progress progress() {
    return progress;
  }

  /** Prints a result on standard output. */
  void print(String text) {
    progress.pause();
    out.print(text);
    out.flush();
  }

  @Override
  public void close() {
    progress.pause();
    spark.sparkContext().removeSparkListener(progress);
    jobs.close();
    active.restore();
    if (owned) {
      spark.stop();
    }
  }
}
