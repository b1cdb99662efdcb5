package coupledml.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.FileScanRDD;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/**
 * A scan of files in the order of their paths. Spark deals the largest pieces to its tasks first;
 * dealing them again spares a sort of the rows. The driver holds one entry for each piece.
 */
final class FileOrder extends RDD<InternalRow> {
  private static final long serialVersionUID = 1L;
  private static final ClassTag<InternalRow> ROWS = ClassTag$.MODULE$.apply(InternalRow.class);
  private static final String PLACE = "coupledml_place";

  /** What opening a piece costs, in bytes read; Spark's own default. */
  private static final long OPEN_COST = 4L << 20;

  private final RDD<InternalRow> scan;

  private FileOrder(RDD<InternalRow> scan) {
    super(scan, ROWS);
    this.scan = scan;
  }

  static RDD<InternalRow> scan(Dataset<Row> files, Column[] columns) {
    RDD<InternalRow> scan = SparkRow.internalRows(files.select(columns));
    if (readsOnlyItsPieces(scan)) {
      return new FileOrder(scan);
    }
    Column place =
        functions.struct(
            functions.col("_metadata.file_path"),
            functions.col("_metadata.file_block_start"),
            functions.monotonically_increasing_id());
    return files.withColumn(PLACE, place).sort(PLACE).select(columns).queryExecution().toRdd();
  }

  /** A cache goes by a task's number, not by its pieces, and a plug-in's scan may do anything. */
  private static boolean readsOnlyItsPieces(RDD<?> step) {
    if (!step.getStorageLevel().equals(StorageLevel.NONE())) {
      return false;
    }
    return step instanceof FileScanRDD
        || (step.getClass()
                .getName()
                .matches("org\\.apache\\.spark\\..*\\.(SQLExecution|MapPartitions\\w*)RDD")
            && readsOnlyItsPieces(step.firstParent(ROWS)));
  }

  /** Runs of about equal size, and no more of them than Spark made. */
  @Override
  public Partition[] getPartitions() {
    List<PartitionedFile> pieces =
        Arrays.stream(scan.partitions())
            .flatMap(task -> Arrays.stream(((FilePartition) task).files()))
            .sorted(
                Comparator.comparing(PartitionedFile::urlEncodedPath)
                    .thenComparingLong(PartitionedFile::start))
            .toList();
    double share =
        (double) pieces.stream().mapToLong(FileOrder::cost).sum() / scan.getNumPartitions();
    Map<Long, List<PartitionedFile>> runs = new TreeMap<>();
    long before = 0;
    for (PartitionedFile piece : pieces) {
      long run = (long) ((before + cost(piece) / 2) / share);
      runs.computeIfAbsent(run, unused -> new ArrayList<>()).add(piece);
      before += cost(piece);
    }
    List<Partition> tasks = new ArrayList<>();
    for (List<PartitionedFile> run : runs.values()) {
      tasks.add(new FilePartition(tasks.size(), run.toArray(PartitionedFile[]::new)));
    }
    return tasks.toArray(Partition[]::new);
  }

  private static long cost(PartitionedFile piece) {
    return piece.length() + OPEN_COST;
  }

  @Override
  public scala.collection.Iterator<InternalRow> compute(Partition task, TaskContext context) {
    return scan.iterator(task, context);
  }
}
