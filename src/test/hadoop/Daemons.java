import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.service.Service;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;

/**
 * Runs the four daemons of HDFS and YARN with the settings on the class path. They share one JVM,
 * which starts faster than four. When its standard input ends, it kills the containers and halts,
 * so nothing outlives the tests even if they are killed.
 */
final class Daemons {
  public static void main(String[] args) {
    try {
      DefaultMetricsSystem.setMiniClusterMode(true);
      NameNode.format(new HdfsConfiguration());
      NameNode.createNameNode(new String[0], new HdfsConfiguration());
      DataNode.createDataNode(new String[0], new HdfsConfiguration());
      for (Service manager : new Service[] {new ResourceManager(), new NodeManager()}) {
        manager.init(new YarnConfiguration());
        manager.start();
      }
      System.in.readAllBytes();
    } catch (Throwable failure) {
      failure.printStackTrace();
    }
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(0);
  }
}
