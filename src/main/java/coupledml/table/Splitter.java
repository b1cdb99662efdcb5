package coupledml.table;

import coupledml.table.Dialect.State;
import coupledml.views.Portable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Cuts a large delimited file between records, so that tasks can read it side by side.
 *
 * <p>A line break may lie inside quotes, which no task can tell from its own bytes. So each task
 * scans a block under both assumptions, and the driver, which gets five numbers a block, chains
 * them from the start of the file. That also gives each part its first line number.
 */
final class Splitter {
  private Splitter() {}

  /** Whole lines of a file, and whether they end in quotes if they start outside or inside them. */
  private record Block(
      long start, long end, long lines, boolean quotedFromOutside, boolean quotedFromInside)
      implements Serializable {}

  static List<TextPart> split(
      JavaSparkContext context, TextPart whole, long blockBytes, SerializableConfiguration hadoop) {
    List<Long> offsets =
        LongStream.iterate(
                0, offset -> offset < whole.file().length(), offset -> offset + blockBytes)
            .boxed()
            .toList();
    List<Portable<Block>> blocks =
        context
            .parallelize(offsets, offsets.size())
            .map(offset -> new Portable<>(scan(whole, offset, offset + blockBytes, hadoop.value())))
            .collect();
    List<TextPart> parts = new ArrayList<>();
    long partStart = 0;
    long partLine = 1;
    long line = 1;
    boolean quoted = false;
    for (Portable<Block> carried : blocks) {
      Block block = carried.get();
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
  private static Block scan(TextPart whole, long from, long to, Configuration hadoop)
      throws IOException {
    Dialect dialect = whole.dialect();
    State outside = State.START;
    State inside = State.QUOTED;
    long start = from == 0 ? 0 : -1;
    long position = from;
    long lines = 0;
    int previous = 0;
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
          // The bytes of a byte-order mark must not keep a quote from opening the first field.
          outside = position <= 3 && c < 0 ? outside : dialect.next(outside, c);
          inside = dialect.next(inside, c);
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
