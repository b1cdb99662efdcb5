package coupledml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The listings of what was released, one fact a line. See {@code docs/compatibility.md}. */
public final class Released {
  private static final Path LISTINGS = Path.of("src/test/resources/released");
  private static final Path CURRENT = Path.of("target/released");

  private Released() {}

  /** Fails unless every released fact still holds. Writes today's listing for the next release. */
  public static void assertKept(String listing, Collection<String> facts) throws IOException {
    Set<String> current = new TreeSet<>(facts);
    Files.write(Files.createDirectories(CURRENT).resolve(listing), current);
    List<String> released = Files.readAllLines(LISTINGS.resolve(listing));
    assertThat(released).as(listing).isNotEmpty();
    List<String> lost = released.stream().filter(fact -> !current.contains(fact)).toList();
    if (!lost.isEmpty()) {
      throw new AssertionError(
          "Released, but now missing or changed:\n  %s\nRestore these. %s shows what there is now."
              .formatted(String.join("\n  ", lost), CURRENT.resolve(listing)));
    }
  }
}
