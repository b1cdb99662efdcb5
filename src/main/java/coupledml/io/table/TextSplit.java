package coupledml.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.LimitInputStream;

/**
 * A run of whole records in one text file, which one task reads.
 *
 * @param end {@link #WHOLE} to read and unpack the whole file
 */
record TextSplit(
    InputFile file, String charset, Dialect dialect, long start, long end, long firstLine)
    implements Serializable {
  private static final long WHOLE = -1;

  static TextSplit whole(InputFile file, Charset charset, Dialect dialect) {
    return new TextSplit(file, charset.name(), dialect, 0, WHOLE, 1);
  }

  TextSplit range(long from, long to, long line) {
    return new TextSplit(file, charset, dialect, from, to, line);
  }

  TextInput open(Configuration hadoop) throws IOException {
    InputStream in =
        end == WHOLE
            ? file.open(hadoop)
            : new LimitInputStream(file.openAt(start, hadoop), end - start);
    return new TextInput(in, Charset.forName(charset), file.name(), firstLine);
  }
}
