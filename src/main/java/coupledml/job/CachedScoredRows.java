package coupledml.job;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.Passes;
import coupledml.cluster.Serialized;
import coupledml.columns.EvaluationTable;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.model.PredictionInterval;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Scored rows in Spark's cache. For each partition it holds a few numbers for each labeled row, and
 * one tally for each segment. Only the tallies reach the driver. Closing this object releases the
 * cache.
 */
final class CachedScoredRows implements ScoredRows {
  private static final int BLOCK_ROWS = 4096;

  private final JavaRDD<Serialized<Block>> blocks;

  /**
   * Some rows of a partition.
   *
   * @param tallies the tallies of the whole partition if this is its last block, and otherwise
   *     empty
   * @param problem an error about bad input. It is stored as a value, because if the caching task
   *     threw it, Spark would retry the task and bury the message in a stack trace.
   */
  private record Block(
      PackedRows labeled, Map<Integer, SegmentTally> tallies, @Nullable Finding problem)
      implements Serializable {}

  CachedScoredRows(EvaluationTable table, Task task) {
    DriftMonitor monitor = table.monitor();
    this.blocks =
        table
            .rows()
            .mapPartitions(rows -> new Blocks(rows, task, monitor))
            .persist(StorageLevel.MEMORY_AND_DISK_SER());
  }

  @Override
  public SortedMap<Integer, SegmentTally> tallies() {
    return Passes.aggregate(
        blocks.map(Serialized::get),
        TreeMap<Integer, SegmentTally>::new,
        (all, block) -> {
          if (block.problem() != null) {
            throw BadInputException.of(block.problem());
          }
          merge(all, block.tallies());
        },
        CachedScoredRows::merge,
        2);
  }

  private static <M extends Map<Integer, SegmentTally>> M merge(
      M all, Map<Integer, SegmentTally> more) {
    more.forEach((segment, tally) -> all.merge(segment, tally, SegmentTally::merge));
    return all;
  }

  @Override
  public Map<Integer, Long> countGroups() {
    return labeled()
        .flatMapToPair(
            row ->
                Stream.of(EvaluatedRow.NO_SEGMENT, row.segment())
                    .map(segment -> new Tuple2<>(segment, row.group()))
                    .iterator())
        .distinct()
        .countByKey();
  }

  @Override
  public EvaluationRows labeled(Change change, boolean grouped) {
    return EvaluationRows.of(labeled().map(change::apply), grouped);
  }

  private JavaRDD<EvaluatedRow> labeled() {
    return blocks.flatMap(block -> block.get().labeled().unpack());
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }

  /** Cuts one partition into blocks, of which there is at least one. */
  private static final class Blocks implements Iterator<Serialized<Block>> {
    private final Iterator<EvaluationTable.Row> rows;
    private final Task task;
    private final @Nullable DriftMonitor monitor;
    private final Map<Integer, SegmentTally> tallies = new TreeMap<>();
    private boolean finished;

    Blocks(Iterator<EvaluationTable.Row> rows, Task task, @Nullable DriftMonitor monitor) {
      this.rows = rows;
      this.task = task;
      this.monitor = monitor;
    }

    @Override
    public boolean hasNext() {
      return !finished;
    }

    @Override
    public Serialized<Block> next() {
      List<EvaluatedRow> labeled = new ArrayList<>();
      try {
        while (labeled.size() < BLOCK_ROWS && rows.hasNext()) {
          EvaluationTable.Row row = rows.next();
          tally(EvaluatedRow.NO_SEGMENT).add(row);
          if (row.segment() != EvaluatedRow.NO_SEGMENT) {
            tally(row.segment()).add(row);
          }
          if (row.labeled() != null) {
            labeled.add(row.labeled());
          }
        }
      } catch (BadInputException e) {
        finished = true;
        return new Serialized<>(new Block(PackedRows.of(List.of()), Map.of(), e.finding()));
      }
      finished = labeled.size() < BLOCK_ROWS;
      return new Serialized<>(
          new Block(PackedRows.of(labeled), finished ? tallies : Map.of(), null));
    }

    private SegmentTally tally(int segment) {
      return tallies.computeIfAbsent(segment, unused -> new SegmentTally(task, monitor));
    }
  }

  /** Rows as flat arrays, which are far quicker to serialize than objects. */
  private record PackedRows(
      double[] labels,
      double[] outputs,
      double[] weights,
      long[] groups,
      int[] segments,
      double[] baselines,
      double[] intervals)
      implements Serializable {
    private static final double[] ABSENT = {};

    /**
     * Packs the rows. Either all of them have a baseline or none has, and the same goes for
     * intervals.
     */
    static PackedRows of(List<EvaluatedRow> rows) {
      return new PackedRows(
          rows.stream().mapToDouble(EvaluatedRow::label).toArray(),
          joined(rows.stream().map(EvaluatedRow::outputs).toList()),
          rows.stream().mapToDouble(EvaluatedRow::weight).toArray(),
          rows.stream().mapToLong(EvaluatedRow::group).toArray(),
          rows.stream().mapToInt(EvaluatedRow::segment).toArray(),
          joined(
              rows.stream().map(row -> row.baseline() == null ? ABSENT : row.baseline()).toList()),
          joined(rows.stream().map(row -> ends(row.interval())).toList()));
    }

    private static double[] ends(@Nullable PredictionInterval interval) {
      return interval == null ? ABSENT : new double[] {interval.lower(), interval.upper()};
    }

    private static double[] joined(List<double[]> parts) {
      return parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    Iterator<EvaluatedRow> unpack() {
      return IntStream.range(0, labels.length).mapToObj(this::row).iterator();
    }

    private EvaluatedRow row(int i) {
      return new EvaluatedRow(
          labels[i],
          part(outputs, i),
          weights[i],
          groups[i],
          segments[i],
          baselines.length == 0 ? null : part(baselines, i),
          intervals.length == 0
              ? null
              : new PredictionInterval(intervals[2 * i], intervals[2 * i + 1]));
    }

    private double[] part(double[] joined, int row) {
      int size = joined.length / labels.length;
      return Arrays.copyOfRange(joined, row * size, (row + 1) * size);
    }
  }
}
