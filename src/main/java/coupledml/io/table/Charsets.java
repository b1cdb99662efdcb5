package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.model.encoding.Cells;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/** Detects a file's character encoding from its bytes. */
final class Charsets {
  private static final int EVIDENCE_BYTES = 1 << 16;
  private static final int LEAST_EVIDENCE = 200;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private Charsets() {}

  static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw BadInputException.of(
              "%s %s is not known. Give a name such as UTF-8, windows-1252 or Shift_JIS.",
              Option.ENCODING, Cells.quote(name))
          .causedBy(e);
    }
  }

  /**
   * Returns whether a file in this encoding can be split at the byte level. That requires that the
   * bytes for a line feed, a quote and a separator are never part of another character.
   */
  static boolean isSplittable(Charset charset) {
    return charset.equals(UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && "\n".getBytes(charset)[0] == '\n');
  }

  /** The encoding, or null if the first {@code budget} bytes are all ASCII. */
  static @Nullable Charset detect(InputStream in, long budget, String file) throws IOException {
    byte[] block = in.readNBytes(EVIDENCE_BYTES);
    Charset marked = byMarkOrZeros(block);
    if (marked != null) {
      return marked;
    }
    ByteArrayOutputStream evidence = new ByteArrayOutputStream();
    boolean inRun = false;
    for (long read = 0;
        block.length > 0 && read < budget && evidence.size() < EVIDENCE_BYTES;
        read += block.length, block = in.readNBytes(EVIDENCE_BYTES)) {
      for (byte b : block) {
        // Collect the bytes from each non-ASCII byte to the end of its word.
        if (b < 0 || inRun) {
          evidence.write(b);
          inRun = b < 0 || b >= '@';
        }
      }
    }
    return evidence.size() == 0 ? null : byEvidence(evidence.toByteArray(), file);
  }

  static @Nullable Charset byMarkOrZeros(byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (start.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    } else if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * 4 <= head.length) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  private static Charset byEvidence(byte[] bytes, String file) {
    String asUtf8 = new String(bytes, UTF_8);
    long broken = asUtf8.chars().filter(c -> c == '\uFFFD').count();
    // A few invalid bytes in otherwise valid UTF-8 mean a damaged file, and the parser will report
    // their line.
    if (2 * broken <= asUtf8.chars().filter(c -> c > 127).count() || validUtf8(bytes)) {
      return UTF_8;
    }
    int high = 0;
    int inLongRuns = 0;
    for (int i = 0; i < bytes.length; i++) {
      high += bytes[i] < 0 ? 1 : 0;
      inLongRuns += i > 1 && bytes[i] < 0 && bytes[i - 1] < 0 && bytes[i - 2] < 0 ? 1 : 0;
    }
    // In Western text, accented letters occur singly or in pairs among ASCII letters. Other scripts
    // give long runs of non-ASCII bytes.
    if (20 * inLongRuns < high) {
      return WESTERN;
    }
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(bytes);
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    if (high >= LEAST_EVIDENCE && name != null && Charset.isSupported(name)) {
      return Charset.forName(name);
    }

    throw BadInputException.of(
        "%s is not UTF-8, and has too little text to detect its encoding. Give the encoding with"
            + " %s, or save the file as UTF-8.",
        file, Option.ENCODING);
  }

  private static boolean validUtf8(byte[] bytes) {
    return Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
  }
}
