package coupledml.cli;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.yarn.api.ApplicationMasterProtocol;
import org.apache.hadoop.yarn.api.protocolrecords.FinishApplicationMasterRequest;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterRequest;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.ClientRMProxy;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.ApplicationMasterNotRegisteredException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;

/**
 * Reports a failure in YARN's cluster mode. There the command runs inside Spark's application
 * master, and the user sees the application's diagnostics instead of our output and exit status.
 */
final class YarnApplication {
  private static final long CONNECT_MILLIS = 30_000;
  private static final long POLL_MILLIS = 100;

  private YarnApplication() {}

  /** Spark's application master sets the id as a system property, in cluster mode only. */
  static boolean isClusterMode() {
    return System.getProperty("spark.yarn.app.id") != null
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /**
   * A failure that may not recur in another attempt. When {@code main} throws it, Spark lets YARN
   * retry, and copies the last attempt's exception to the diagnostics.
   */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message, null, true, false); // A stack trace would only bury the message.
    }
  }

  /**
   * Ends the application as failed, without another attempt. Spark has no call for that, so we tell
   * the resource manager ourselves.
   *
   * @throws Failure if that does not work, so that Spark reports the message instead
   */
  static void failWithoutRetry(String message) {
    SparkConf spark = new SparkConf();
    Configuration hadoop = new YarnConfiguration(SparkHadoopUtil.get().newConfiguration(spark));
    hadoop.setLong(YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS, CONNECT_MILLIS);
    try {
      unregister(hadoop, message);
      // Delete the uploaded files here, because Spark does so only in an attempt that it knows to
      // be the last.
      String staging = System.getenv("SPARK_YARN_STAGING_DIR");
      if (staging != null && !spark.getBoolean("spark.yarn.preserve.staging.files", false)) {
        Path folder = new Path(staging);
        folder.getFileSystem(hadoop).delete(folder, true);
      }
    } catch (IOException | YarnException | InterruptedException | RuntimeException e) {
      Failure failure = new Failure(message);
      failure.addSuppressed(e);
      throw failure;
    }
  }

  private static void unregister(Configuration hadoop, String message)
      throws IOException, YarnException, InterruptedException {
    FinishApplicationMasterRequest request =
        FinishApplicationMasterRequest.newInstance(FinalApplicationStatus.FAILED, message, "");
    ApplicationMasterProtocol manager =
        ClientRMProxy.createRMProxy(hadoop, ApplicationMasterProtocol.class);
    try {
      try {
        manager.finishApplicationMaster(request);
      } catch (ApplicationMasterNotRegisteredException sparkNeverStarted) {
        manager.registerApplicationMaster(RegisterApplicationMasterRequest.newInstance("", -1, ""));
      }
      // The response confirms the unregistration once the resource manager has stored the final
      // status.
      while (!manager.finishApplicationMaster(request).getIsUnregistered()) {
        Thread.sleep(POLL_MILLIS);
      }
    } finally {
      RPC.stopProxy(manager);
    }
  }
}
