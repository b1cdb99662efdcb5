package coupledml.engine.data;

import coupledml.cluster.Iterators;
import coupledml.cluster.Serialized;
import coupledml.cluster.SparkCells;
import coupledml.math.RowVector;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * The training rows as a cached DataFrame, for MLlib's regressors. Their random choices depend on
 * the partitioning, so the rows are first partitioned and sorted by hash. Closing this object
 * releases the cache.
 */
public final class FrameRows implements AutoCloseable {
  public static final String X = "x";
  public static final String W = "w";
  public static final String Z = "z";
  public static final String Y = "y";
  public static final String ROW_WEIGHT = "rowWeight";

  private static final String KEY = "key";
  private static final long CELLS_PER_PARTITION = 500_000;
  private static final int MOST_PARTITIONS = 2000;
  private static final StructType SCHEMA =
      new StructType()
          .add(X, SQLDataTypes.VectorType())
          .add(W, SQLDataTypes.VectorType())
          .add(Z, SQLDataTypes.VectorType())
          .add(Y, DataTypes.DoubleType)
          .add(ROW_WEIGHT, DataTypes.DoubleType)
          .add(KEY, DataTypes.LongType);

  private final Dataset<Row> frame;

  private FrameRows(Dataset<Row> frame) {
    this.frame = frame.persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** Creates a frame of all the training rows. */
  public static FrameRows of(TrainingData data, DataProfile<?> profile) {
    return new FrameRows(dealtByHash(data, profile));
  }

  /**
   * Returns the rows partitioned and sorted as in the frame, but as an uncached RDD. Spark SQL does
   * the shuffle, because it sorts binary rows, while an RDD shuffle would serialize each row as an
   * object.
   */
  public static JavaRDD<Example> inHashOrder(TrainingData data, DataProfile<?> profile) {
    return dealtByHash(data, profile)
        .select(X, W, Y, ROW_WEIGHT)
        .javaRDD()
        .map(
            row ->
                new Example(
                    SparkCells.fromSpark(row.getAs(0)),
                    row.isNullAt(1) ? null : SparkCells.fromSpark(row.getAs(1)),
                    row.isNullAt(2) ? Double.NaN : row.getDouble(2),
                    row.getDouble(3),
                    0));
  }

  private static Dataset<Row> dealtByHash(TrainingData data, DataProfile<?> profile) {
    long seed = profile.folding().seed();
    long cells =
        (profile.rows().labeled() + profile.rows().unlabeled())
            * Math.min(1000, profile.layout().xSize() + profile.layout().wSize());
    Dataset<Row> rows =
        data.session().createDataFrame(data.examples().map(example -> row(example, seed)), SCHEMA);
    return rows.repartition(
            (int) Math.min(MOST_PARTITIONS, 1 + cells / CELLS_PER_PARTITION), functions.col(KEY))
        .sortWithinPartitions(KEY, ROW_WEIGHT);
  }

  /** Creates a frame with one partition from rows on the driver, in the given order. */
  public static FrameRows of(SparkSession spark, List<Example> examples) {
    JavaRDD<Serialized<Example[]>> one =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(new Serialized<>(examples.toArray(Example[]::new))), 1);
    return new FrameRows(
        spark.createDataFrame(
            one.flatMap(
                all -> Iterators.map(List.of(all.get()).iterator(), example -> row(example, 0))),
            SCHEMA));
  }

  private static Row row(Example example, long seed) {
    RowVector w = example.w();
    return RowFactory.create(
        SparkCells.toSpark(example.x()),
        w == null ? null : SparkCells.toSpark(w),
        w == null ? null : SparkCells.toSpark(example.x().followedBy(w)),
        example.isLabeled() ? example.label() : null,
        example.weight(),
        example.key(seed));
  }

  public Dataset<Row> frame() {
    return frame;
  }

  @Override
  public void close() {
    frame.unpersist(false);
  }
}
