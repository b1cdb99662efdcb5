package coupledml.engine.data;

import org.apache.spark.sql.SparkSession;
import scala.Option;

/**
 * Makes a session the active one on this thread until {@link #restore} is called. A stage that is
 * saved or loaded inside another stage takes its file-system settings from the active session.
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
