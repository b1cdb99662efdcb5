package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.Option;
import coupledml.cluster.Passes;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The summaries that plans asked for, over all the training tables. */
final class CellSummaries {
  private final Map<CellSummary.Request<?>, CellSummary<?>> found = new HashMap<>();
  private final List<TableProfile> profiles = new ArrayList<>();

  @SuppressWarnings("unchecked") // Each request is stored with the summary that it created.
  <S extends CellSummary<S>> S get(CellSummary.Request<S> request) {
    return (S) requireNonNull(found.get(request));
  }

  /**
   * Gathers a summary in an extra pass over all tables. This is for summaries that few columns turn
   * out to need.
   */
  <S extends CellSummary<S>> S gather(CellSummary.Request<S> request) {
    CellSummaries more = new CellSummaries();
    profiles.forEach(profile -> more.add(profile, List.of(request), null, MissingValues.USUAL));
    return more.get(request);
  }

  /**
   * Gathers a summary in an extra pass over one table, for a request that depends on that table's
   * spelling.
   */
  static <S extends CellSummary<S>> S gather(TableProfile profile, CellSummary.Request<S> request) {
    CellSummaries one = new CellSummaries();
    one.add(profile, List.of(request), null, MissingValues.USUAL);
    return one.get(request);
  }

  /**
   * Adds a table. All summaries that cannot be derived from its profile are gathered in a single
   * pass.
   *
   * @param label null if the table has none
   */
  void add(
      TableProfile profile,
      Collection<CellSummary.Request<?>> requests,
      @Nullable String label,
      MissingValues noLabel) {
    profiles.add(profile);
    List<CellSummary.Request<?>> rest = new ArrayList<>();
    for (CellSummary.Request<?> request : new LinkedHashSet<>(requests)) {
      boolean profiled =
          profile.has(request.name()) && (!request.labeledOnly() || request.name().equals(label));
      Optional<? extends CellSummary<?>> known =
          profiled ? request.from(profile.column(request.name())) : Optional.empty();
      known.ifPresentOrElse(
          summary -> found.merge(request, summary, CellSummaries::merged), () -> rest.add(request));
    }
    if (!rest.isEmpty()) {
      Table table = profile.table();
      CellSummary<?>[] gathered =
          gather(table, rest, label == null ? -1 : table.position(label, Option.LABEL), noLabel);
      for (int i = 0; i < gathered.length; i++) {
        found.merge(rest.get(i), gathered[i], CellSummaries::merged);
      }
    }
  }

  private static CellSummary<?>[] gather(
      Table table, List<CellSummary.Request<?>> requests, int labelAt, MissingValues noLabel) {
    int[] positions =
        table.positions(requests.stream().map(CellSummary.Request::name).toList(), "The training");
    int[] read =
        IntStream.concat(Arrays.stream(positions), IntStream.of(labelAt))
            .filter(at -> at >= 0)
            .toArray();
    MissingValues missing = table.options().missing();
    return Passes.<TableRow, CellSummary<?>[]>aggregate(
        table.source().rows(read),
        () -> requests.stream().map(request -> request.empty()).toArray(CellSummary<?>[]::new),
        (summaries, row) -> {
          boolean labeled = labelAt >= 0 && noLabel.present(row.cells()[labelAt]) != null;
          for (int i = 0; i < positions.length; i++) {
            Object cell = missing.present(row.cells()[positions[i]]);
            if (cell != null && (labeled || !requests.get(i).labeledOnly())) {
              summaries[i].add(cell);
            }
          }
        },
        (a, b) -> {
          Arrays.setAll(a, i -> merged(a[i], b[i]));
          return a;
        },
        2);
  }

  @SuppressWarnings("unchecked") // Both answer the same request.
  private static <S extends CellSummary<S>> CellSummary<?> merged(
      CellSummary<S> a, CellSummary<?> b) {
    return a.merge((S) b);
  }
}
