package coupledml.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a table. */
final class FileFlags {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description =
          "CSV, TSV, JSON Lines, Parquet, ORC or .xlsx: a file, a folder of parts or a glob.")
  String data = "";

  @Option(
      names = "--no-header",
      order = 70,
      description = "The first row is data; the columns are _c0, _c1 and so on.")
  boolean noHeader;

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      order = 71,
      description =
          "More values that mean missing, such as -200. Repeat the option, or separate the values"
              + " by commas.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "C",
      order = 72,
      description = "The character between fields, or 'tab'. Default: detected.")
  @Nullable String separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 73,
      description = "The encoding, such as windows-1250. Default: detected.")
  @Nullable String encoding;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      order = 74,
      description = "The decimal mark: point or comma. Default: detected.")
  @Nullable String decimal;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      order = 75,
      description =
          "How to read a date such as 01/02/2025: day-first or month-first. Default: detected.")
  @Nullable String dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 76,
      description = "The sheet of a workbook. Default: the first visible one that is not empty.")
  @Nullable String sheet;
}
