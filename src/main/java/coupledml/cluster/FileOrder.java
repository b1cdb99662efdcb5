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
 * Scans files in the order of their paths. Spark assigns file splits to tasks largest first.
 * Reassigning the splits restores the order without sorting the rows. The driver holds one entry
 * for each split.
 */
final class FileOrder extends RDD<InternalRow> {
  private static final long serialVersionUID = 1L;
  private static final ClassTag<InternalRow> ROWS = ClassTag$.MODULE$.apply(InternalRow.class);
  private static final String PLACE = "coupledml_place";

  /** The cost of opening a split, expressed as bytes read. This is Spark's default. */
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

  /**
   * Returns whether it is safe to reassign the splits of this RDD. It is not if the RDD is cached,
   * because a cache is keyed by partition number, or if a plug-in has replaced Spark's file scan.
   */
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

  /**
   * Groups consecutive splits into partitions of about equal size. There are no more partitions
   * than Spark made.
   */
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
