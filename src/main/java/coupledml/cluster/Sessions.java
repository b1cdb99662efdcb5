package coupledml.cluster;

import org.apache.spark.sql.SparkSession;

/** Sessions whose settings can change without touching the caller's. */
public final class Sessions {
  private Sessions() {}

  /**
   * Returns a new session with the same settings. {@code newSession} alone would lose those that
   * were set at run time, such as the endpoint of an object store.
   */
  public static SparkSession copyOf(SparkSession shared) {
    SparkSession copy = shared.newSession();
    scala.collection.Iterator<scala.Tuple2<String, String>> settings =
        shared.conf().getAll().iterator();
    while (settings.hasNext()) {
      scala.Tuple2<String, String> setting = settings.next();
      copy.sessionState().conf().setConfString(setting._1(), setting._2());
    }
    return copy;
  }
}
