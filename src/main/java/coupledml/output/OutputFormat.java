package coupledml.output;

import coupledml.BadInputException;
import coupledml.Option;
import java.util.Arrays;
import java.util.Locale;

/** The formats that {@code predict} writes, by the extension of its output. */
public enum OutputFormat {
  CSV,
  TSV,
  JSON,
  PARQUET,
  ORC;

  public static OutputFormat of(String location) {
    String extension =
        location
            .substring(location.lastIndexOf('.') + 1)
            .replace("/", "")
            .toUpperCase(Locale.ROOT)
            .replace("JSONL", "JSON");
    return Arrays.stream(values())
        .filter(format -> format.name().equals(extension))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.of(
                    "%s %s must end in .csv, .tsv, .jsonl, .parquet or .orc.",
                    Option.OUT, location));
  }

  public boolean isDelimited() {
    return this == CSV || this == TSV;
  }

  /** Whether the output is one file, and not a folder of parts. */
  public boolean isOneFile() {
    return this != PARQUET && this != ORC;
  }
}
