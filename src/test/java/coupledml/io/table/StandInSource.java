package coupledml.io.table;

import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/** Takes the place of Hudi's source. The current rows are those in the subfolder "current". */
public final class StandInSource implements RelationProvider, DataSourceRegister {
  @Override
  public String shortName() {
    return "hudi";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> options) {
    return new Relation(context, context.read().parquet(options.apply("path") + "/current"));
  }

  private static final class Relation extends BaseRelation implements TableScan {
    private final SQLContext context;
    private final Dataset<Row> rows;

    Relation(SQLContext context, Dataset<Row> rows) {
      this.context = context;
      this.rows = rows;
    }

    @Override
    public SQLContext sqlContext() {
      return context;
    }

    @Override
    public StructType schema() {
      return rows.schema();
    }

    @Override
    public RDD<Row> buildScan() {
      return rows.rdd();
    }
  }
}
