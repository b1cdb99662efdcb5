package coupledml.solve;

import coupledml.math.RowVector;
import coupledml.views.Example;
import coupledml.views.Iterators;
import coupledml.views.Portable;
import coupledml.views.SparkCells;
import coupledml.views.Survey;
import coupledml.views.Views;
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
 * Training rows as a cached frame for MLlib's regressors. Their randomness follows the partitions,
 * so the rows are partitioned and sorted by their hashes first. Closing releases the cache.
 */
public final class FrameRows implements AutoCloseable {
  static final String X = "x";
  static final String W = "w";
  static final String Z = "z";
  static final String Y = "y";
  static final String ROW_WEIGHT = "rowWeight";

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

  /** Every row of the views. */
  public static FrameRows of(Views views, Survey<?> survey) {
    return new FrameRows(dealtByHash(views, survey));
  }

  /** The same partitions as examples, not cached. */
  public static JavaRDD<Example> inHashOrder(Views views, Survey<?> survey) {
    return dealtByHash(views, survey)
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

  private static Dataset<Row> dealtByHash(Views views, Survey<?> survey) {
    long seed = survey.folding().seed();
    long cells =
        (survey.rows().labeled() + survey.rows().unlabeled())
            * Math.min(1000, survey.layout().xSize() + survey.layout().wSize());
    Dataset<Row> rows =
        views
            .session()
            .createDataFrame(views.examples().map(example -> row(example, seed)), SCHEMA);
    return rows.repartition(
            (int) Math.min(MOST_PARTITIONS, 1 + cells / CELLS_PER_PARTITION), functions.col(KEY))
        .sortWithinPartitions(KEY, ROW_WEIGHT);
  }

  /** Rows of the driver's sample, in their order. */
  static FrameRows of(SparkSession spark, List<Example> examples) {
    JavaRDD<Portable<Example[]>> one =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(new Portable<>(examples.toArray(Example[]::new))), 1);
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

  Dataset<Row> frame() {
    return frame;
  }

  @Override
  public void close() {
    frame.unpersist(false);
  }
}
