package coupledml.io.table;

import coupledml.model.encoding.MissingValues;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The user's options for reading a file. An option that is null is detected from the file. */
public record ReadOptions(
    boolean header,
    MissingValues missing,
    @Nullable Character separator,
    @Nullable String encoding,
    @Nullable Boolean decimalComma,
    @Nullable Boolean dayFirst,
    @Nullable String sheet)
    implements Serializable {
  public static final ReadOptions DETECT =
      new ReadOptions(true, MissingValues.USUAL, null, null, null, null, null);

  public ReadOptions alsoMissing(MissingValues more) {
    return new ReadOptions(
        header, missing.plus(more), separator, encoding, decimalComma, dayFirst, sheet);
  }
}
