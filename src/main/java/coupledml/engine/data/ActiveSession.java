package coupledml.engine.data;

import org.apache.spark.sql.SparkSession;
import scala.Option;

/**
 * Makes a session this thread's active one for a while. A stage that is saved or loaded inside
 * another takes its file-system settings from there.
 */
public final class ActiveSession {
  private final Option<SparkSession> before = SparkSession.getActiveSession();

  public ActiveSession(SparkSession spark) {
    SparkSession.setActiveSession(spark);
  }

  public void restore() {
    if (before.isDefined()) {
      SparkSession.setActiveSession(before.get());
    } else {
      SparkSession.clearActiveSession();
    }
  }
}
