package coupledml.cli;

import coupledml.cluster.ScopedBroadcast;
import coupledml.job.JobSession;
import coupledml.job.Progress;
import coupledml.math.Blas;
import java.io.PrintWriter;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark for one command, with the command's progress and output. */
final class Session extends JobSession {
  private final boolean owned;
  private final PrintWriter out;

  private Session(SparkSession spark, boolean owned, Progress progress, PrintWriter out) {
    super(spark, progress);
    this.owned = owned;
    this.out = out;
  }

  /** A session without Spark. */
  Session(Progress progress, PrintWriter out) {
    super(progress);
    this.owned = false;
    this.out = out;
  }

  /** Whether our own launcher runs the command, and not spark-submit. */
  private static boolean isEmbedded() {
    return System.getProperty("spark.app.submitTime") == null;
  }

  /**
   * Returns whether these paths are certainly on this machine's disk, so that no Spark or Hadoop
   * setting could redirect them.
   */
  static boolean areLocal(String... paths) {
    return isEmbedded()
        && Arrays.stream(paths).noneMatch(path -> path.contains(":"))
        && System.getProperties().stringPropertyNames().stream()
            .noneMatch(name -> name.startsWith("spark.hadoop."))
        && Session.class.getResource("/core-site.xml") == null
        && SparkSession.getDefaultSession().isEmpty();
  }

  static void configureLogs(boolean verbose) {
    if (isEmbedded() && System.getProperty("log4j2.configurationFile") == null) {
      System.setProperty("log4j2.configurationFile", "coupledml/log4j2-launcher.properties");
      // Probing for native BLAS prints warnings that bypass the log.
      System.getProperties()
          .putIfAbsent(
              "dev.ludovic.netlib.blas.allowNative", String.valueOf(Blas.isNativeWanted()));
      java.util.logging.Logger.getLogger("")
          .setLevel(verbose ? java.util.logging.Level.INFO : java.util.logging.Level.OFF);
      System.setProperty("coupledml.log.level", verbose ? "info" : "off");
    }
  }

  static Session start(
      @Nullable String master, boolean catalog, Progress progress, PrintWriter out) {

    if (SparkSession.getDefaultSession().isDefined()) {
      return new Session(copyOf(SparkSession.active()), false, progress, out);
    }
    progress.step("Starting Spark");
    return new Session(
        SparkSession.builder().config(settings(master, catalog, isEmbedded())).getOrCreate(),
        true,
        progress,
        out);
  }

  private static SparkConf settings(@Nullable String master, boolean catalog, boolean embedded) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "coupledml");
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    boolean local = conf.get("spark.master").matches("local(\\[.*)?");
    if (local) {
      // With this setting, a task that runs out of memory fails its job. By default, Spark would
      // end the whole JVM.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    if (!embedded) {
      // As in spark-sql and the shells, a table is looked up in Hive's metastore where Spark has
      // one.
      return catalog
              && Session.class.getResource("/org/apache/hadoop/hive/conf/HiveConf.class") != null
          ? conf.setIfMissing("spark.sql.catalogImplementation", "hive")
          : conf;
    }
    conf.setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.driver.maxResultSize", "0");
    if (local) {
      return conf.setIfMissing(ScopedBroadcast.IN_PROCESS, "true")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    return conf.setJars(JavaSparkContext.jarOfClass(Session.class));
  }

  /** Prints a result on standard output. */
  void print(String text) {
    progress().pause();
    out.print(text);
    out.flush();
  }

  @Override
  public void close() {
    super.close();
    if (owned) {
      spark().stop();
    }
  }
}
