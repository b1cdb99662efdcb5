package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.cluster.Serialized;
import coupledml.io.table.Dialect.State;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Splits a large delimited file at record boundaries, so that tasks can read it in parallel.
 *
 * <p>A line break may lie inside quotes, and a task cannot know that from its own bytes. So each
 * task scans its block twice over, once assuming that the block starts inside quotes and once
 * outside. It returns five values, and the driver chains them from the start of the file to find
 * which assumption holds. That also gives the number of each part's first line.
 */
final class Splitter {
  /** A line feed and the byte-order mark of UTF-8. */
  private static final int MARKED_LINE = 0x0AEFBBBF;

  private Splitter() {}

  /**
   * A range of whole lines. The two flags say whether it ends inside quotes, given that it starts
   * outside or inside them.
   */
  record Block(
      long start, long end, long lines, boolean quotedFromOutside, boolean quotedFromInside)
      implements Serializable {}

  private record Scan(TextSplit whole, long from) implements Serializable {}

  /** The parts of each file, found in one job. */
  static Map<TextSplit, List<TextSplit>> split(
      JavaSparkContext context,
      List<TextSplit> wholes,
      long blockBytes,
      SerializableConfiguration hadoop) {
    List<Serialized<Scan>> scans = new ArrayList<>();
    for (TextSplit whole : wholes) {
      for (long from = 0; from < whole.file().length(); from += blockBytes) {
        scans.add(new Serialized<>(new Scan(whole, from)));
      }
    }
    if (scans.isEmpty()) {
      return Map.of();
    }
    List<Serialized<Block>> blocks =
        context
            .parallelize(scans, scans.size())
            .map(Serialized::get)
            .map(
                job ->
                    new Serialized<>(
                        scan(job.whole(), job.from(), job.from() + blockBytes, hadoop.value())))
            .collect();
    Map<TextSplit, List<TextSplit>> parts = new HashMap<>();
    int next = 0;
    for (TextSplit whole : wholes) {
      int count = (int) ((whole.file().length() + blockBytes - 1) / blockBytes);
      parts.put(
          whole,
          chain(whole, blocks.subList(next, next + count).stream().map(Serialized::get).toList()));
      next += count;
    }
    return parts;
  }

  /** Joins a file's blocks into parts that end outside quotes. */
  static List<TextSplit> chain(TextSplit whole, List<Block> blocks) {
    List<TextSplit> parts = new ArrayList<>();
    long partStart = 0;
    long partLine = 1;
    long line = 1;
    boolean quoted = false;
    for (Block block : blocks) {
      quoted = quoted ? block.quotedFromInside() : block.quotedFromOutside();
      line += block.lines();
      if (!quoted && block.end() > partStart && block.end() > block.start()) {
        parts.add(whole.range(partStart, block.end(), partLine));
        partStart = block.end();
        partLine = line;
      }
    }
    if (partStart < whole.file().length()) {
      parts.add(whole.range(partStart, whole.file().length(), partLine));
    }
    return parts;
  }

  /**
   * Scans from just after the first line feed at or past {@code from} to the one past {@code to}.
   */
  static Block scan(TextSplit whole, long from, long to, Configuration hadoop) throws IOException {
    Dialect dialect = whole.dialect();
    State outside = State.START;
    State inside = State.QUOTED;
    long start = from == 0 ? 0 : -1;
    long position = from;
    long lines = 0;
    int previous = 0;
    int lastFour = '\n';
    boolean utf8 = whole.charset().equals(UTF_8.name());
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = whole.file().openAt(from, hadoop)) {
      for (int count = in.read(buffer);
          count >= 0 && (start >= 0 || position < to);
          count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          int c = buffer[i];
          position++;
          if (start < 0) {
            start = c == '\n' && position <= to ? position : -1;
            continue;
          }
          outside = dialect.next(outside, c);
          inside = dialect.next(inside, c);
          lastFour = lastFour << 8 | ((c == '\r' ? '\n' : c) & 0xFF);
          // The parser skips a byte-order mark that starts a record, so a quote may follow it.
          if (lastFour == MARKED_LINE && utf8) {
            outside = outside == State.BARE ? State.START : outside;
            inside = inside == State.BARE ? State.START : inside;
            lastFour = '\n';
          }
          lines += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
          previous = c;
          if (c == '\n' && position > to) {
            return new Block(
                start, position, lines, outside == State.QUOTED, inside == State.QUOTED);
          }
        }
      }
    }
    return new Block(
        start < 0 ? position : start,
        position,
        lines,
        outside == State.QUOTED,
        inside == State.QUOTED);
  }
}
