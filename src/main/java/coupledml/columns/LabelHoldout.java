package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.cluster.Passes;
import coupledml.engine.data.Example;
import coupledml.math.Hashes;
import coupledml.model.encoding.LabelEncoding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Hides all labels except a seeded sample, which is stratified for classes. The sample consists of
 * the rows with the smallest hashes, so one pass finds it. The driver holds two longs for each kept
 * label, for each class.
 */
public final class LabelHoldout {
  /** The most labels that can be kept. */
  public static final int MAX = 1_000_000;

  private static final long SALT = 0x6B656570;

  private final JavaRDD<scala.Tuple2<Example, Long>> numbered;
  private final Rule rule;

  /** A row's sort key for sampling. The row's number breaks ties between identical rows. */
  private record Ticket(long hash, long row) implements Comparable<Ticket>, Serializable {
    @Override
    public int compareTo(Ticket other) {
      return hash != other.hash ? Long.compare(hash, other.hash) : Long.compare(row, other.row);
    }
  }

  private record Rule(long seed, boolean stratified, Map<Integer, Ticket> lastKept)
      implements Serializable {
    int stratum(Example row) {
      return stratified ? (int) row.label() : 0;
    }

    Ticket ticket(Example row, long number) {
      return new Ticket(
          new Example(row.x(), row.w(), row.label(), row.weight(), 0)
              .key(Hashes.ofNumber(Hashes.of(seed, SALT), row.weight())),
          number);
    }

    boolean hides(scala.Tuple2<Example, Long> entry) {
      Example row = entry._1();
      return row.isLabeled()
          && ticket(row, entry._2()).compareTo(requireNonNull(lastKept.get(stratum(row)))) > 0;
    }
  }

  /** Each stratum's smallest tickets, and its count of labels. */
  private record Draw(int keep, List<TreeSet<Ticket>> tickets, long[] counts)
      implements Serializable {
    Draw(int keep, int strata) {
      this(keep, Stream.generate(TreeSet<Ticket>::new).limit(strata).toList(), new long[strata]);
    }

    void offer(int stratum, Ticket ticket) {
      TreeSet<Ticket> smallest = tickets.get(stratum);
      if (smallest.add(ticket) && smallest.size() > keep) {
        smallest.pollLast();
      }
    }

    Draw merge(Draw other) {
      for (int s = 0; s < counts.length; s++) {
        for (Ticket ticket : other.tickets.get(s)) {
          offer(s, ticket);
        }
        counts[s] += other.counts[s];
      }
      return this;
    }
  }

  public LabelHoldout(JavaRDD<Example> rows, int keep, LabelEncoding label, long seed) {
    int strata = label.hasClasses() ? label.classes().size() : 1;
    if (keep < strata || keep > MAX) {
      throw BadInputException.of(
          "%s must be from %s to %s, but is %s.", Option.KEEP_LABELS, strata, MAX, keep);
    }
    Rule drawing = new Rule(seed, label.hasClasses(), Map.of());
    this.numbered = rows.zipWithUniqueId().map(entry -> entry);
    Draw draw =
        Passes.aggregate(
            numbered.filter(entry -> entry._1().isLabeled()),
            () -> new Draw(keep, strata),
            (part, entry) -> {
              int stratum = drawing.stratum(entry._1());
              part.offer(stratum, drawing.ticket(entry._1(), entry._2()));
              part.counts()[stratum]++;
            },
            Draw::merge,
            2);
    int[] quotas = quotas(draw.counts(), keep);
    Map<Integer, Ticket> lastKept = new HashMap<>();
    for (int s = 0; s < strata; s++) {
      lastKept.put(s, List.copyOf(draw.tickets().get(s)).get(quotas[s] - 1));
    }
    this.rule = new Rule(seed, label.hasClasses(), lastKept);
  }

  /**
   * Divides the kept labels among the classes. Each class gets one, and each further label goes to
   * the class that is furthest below its share.
   */
  static int[] quotas(long[] counts, int keep) {
    long total = Arrays.stream(counts).sum();
    if (keep > total) {
      throw BadInputException.of(
          "%s is %s, but only %s rows have a label. Keep fewer, or drop the option.",
          Option.KEEP_LABELS, keep, total);
    }
    int[] quotas = new int[counts.length];
    Arrays.fill(quotas, 1);
    for (int given = counts.length; given < keep; given++) {
      quotas[
          IntStream.range(0, counts.length)
              .boxed()
              .max(Comparator.comparingDouble(s -> (double) keep * counts[s] / total - quotas[s]))
              .orElseThrow()]++;
    }
    return quotas;
  }

  /** Every row, with the hidden labels removed. */
  public JavaRDD<Example> training() {
    Rule current = rule;
    return numbered.map(entry -> current.hides(entry) ? unlabeled(entry._1()) : entry._1());
  }

  private static Example unlabeled(Example row) {
    return new Example(row.x(), row.w(), Double.NaN, row.weight(), 0, row.segment());
  }

  /** The rows whose labels were hidden, with those labels. */
  public JavaRDD<Example> hidden() {
    return numbered.filter(rule::hides).map(scala.Tuple2::_1);
  }
}
