"""Makes a Hive table and runs several commands in one application, since each is slow to start.

The arguments are the table's CSV file, and then each command as a JSON list.
"""

import json
import sys

from pyspark.sql import SparkSession

if __name__ == "__main__":
    spark = SparkSession.builder.enableHiveSupport().getOrCreate()
    rows = spark.read.csv(sys.argv[1], header=True, inferSchema=True)
    rows.write.format("hive").option("fileFormat", "parquet").saveAsTable("small")
    java = spark.sparkContext._jvm
    for command in map(json.loads, sys.argv[2:]):
        arguments = spark.sparkContext._gateway.new_array(java.java.lang.String, len(command))
        for index, argument in enumerate(command):
            arguments[index] = argument
        java.coupledml.cli.Main.main(arguments)
    spark.stop()
