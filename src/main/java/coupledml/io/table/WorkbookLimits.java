package coupledml.io.table;

import coupledml.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.LimitInputStream;

/** Checks a zip archive before it is read as a workbook. A small one can unpack to gigabytes. */
final class WorkbookLimits {
  static final long MAX_UNPACKED = 256L << 20;

  private WorkbookLimits() {}

  static void check(InputFile file, Configuration hadoop) throws IOException {
    requireSmall(file.length(), file);
    // The JDK reads an archive's directory only from a local file.
    Path copy = Files.createTempFile("coupledml", ".zip");
    try {
      try (InputStream in = file.open(hadoop);
          OutputStream out = Files.newOutputStream(copy)) {
        requireSmall(new LimitInputStream(in, MAX_UNPACKED + 1).transferTo(out), file);
      }
      try (ZipFile zip = new ZipFile(copy.toFile(), StandardCharsets.ISO_8859_1)) {
        check(zip, file);
      }
    } finally {
      Files.delete(copy);
    }
  }

  private static void check(ZipFile zip, InputFile file) throws IOException {
    List<? extends ZipEntry> entries = zip.stream().toList();
    if (entries.stream().noneMatch(entry -> entry.getName().matches("(?i)xl/workbook\\d*\\.xml"))) {
      throw new BadInputException(
          file.name()
              + " is a zip archive or a document, but not an .xlsx workbook. Unpack it, or save the"
              + " table as .xlsx or CSV.");
    }
    requireSmall(entries.stream().mapToLong(ZipEntry::getSize).sum(), file);
    // The stated sizes may be wrong, so the bytes are counted too.
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    for (ZipEntry entry : entries) {
      try (InputStream in = zip.getInputStream(entry)) {
        long text = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          total += count;
          requireSmall(total, file);
          for (int i = 0; i < count; i++) {
            text = buffer[i] == '<' ? 0 : text + 1;
          }
          if (text > TextInput.MAX_ROW && entry.getName().endsWith(".xml")) {
            throw new BadInputException(
                file.name()
                    + " has a cell longer than the limit of "
                    + TextInput.MAX_ROW
                    + " bytes. Shorten it.");
          }
        }
      }
    }
  }

  private static void requireSmall(long bytes, InputFile file) {
    if (bytes > MAX_UNPACKED) {
      throw new BadInputException(
          file.name()
              + " unpacks to more than the limit of "
              + (MAX_UNPACKED >> 20)
              + " MB for a workbook. Save the table as CSV or Parquet.");
    }
  }
}
