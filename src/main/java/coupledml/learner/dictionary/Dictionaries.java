package coupledml.learner.dictionary;

import coupledml.BadInputException;
import coupledml.model.Atom;
import coupledml.model.Dictionary;
import coupledml.model.encoding.Cells;
import coupledml.model.format.AtomJson;
import coupledml.model.predictor.Atoms;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the dictionary of atoms for f or for g. */
final class Dictionaries {
  static final int MAX_ATOMS = 16_384;

  static final int DEFAULT_SIZE = 2048;
  private static final int UNLABELED_CENTRES = 500;

  private Dictionaries() {}

  /** Returns the most unlabeled rows that the atoms are made from. */
  static int unlabeledRows(DictionarySettings settings) {
    return settings.isLinear() ? 0 : Objects.requireNonNullElse(settings.size(), DEFAULT_SIZE);
  }

  /** Returns the number of atoms that are asked of each dictionary. */
  static int size(DictionarySettings settings, int labeled) {
    return Objects.requireNonNullElse(
        settings.size(),
        settings.dictionary().equals("rbf") ? labeled + UNLABELED_CENTRES : DEFAULT_SIZE);
  }

  /**
   * Makes the atoms.
   *
   * @param sample rows of X, or of X and W, with the labeled ones first
   * @param bandwidth supplies the tuned γ; it is called only for RBF atoms
   */
  static List<Atom> make(
      DictionarySettings settings,
      List<double[]> sample,
      int labeled,
      java.util.function.DoubleSupplier bandwidth,
      long seed) {
    int width = sample.get(0).length;
    int size = size(settings, labeled);
    SplittableRandom random = new SplittableRandom(seed);
    List<Atom> atoms =
        switch (settings.dictionary()) {
          case "columns" ->
              IntStream.range(0, width).<Atom>mapToObj(Atoms.Coordinate::new).toList();
          case "projection" ->
              Stream.<Atom>generate(
                      () ->
                          new Atoms.Projection(
                              DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(width))
                                  .limit(width)
                                  .toArray()))
                  .limit(size)
                  .toList();
          case "rbf" -> {
            double gamma = bandwidth.getAsDouble();
            yield sample.stream()
                .limit(size)
                .<Atom>map(centre -> new Atoms.Radial(centre, gamma))
                .toList();
          }
          default -> custom(settings.dictionary(), sample, size, seed);
        };
    if (atoms.isEmpty() || atoms.size() > MAX_ATOMS) {
      throw new BadInputException(
          "The dictionary has "
              + atoms.size()
              + " atoms, but must have from 1 to "
              + MAX_ATOMS
              + ". Change dictionarySize.");
    }
    return atoms;
  }

  private static List<Atom> custom(String className, List<double[]> sample, int size, long seed) {
    Dictionary dictionary;
    try {
      dictionary =
          Class.forName(className, false, Thread.currentThread().getContextClassLoader())
              .asSubclass(Dictionary.class)
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new BadInputException(
          "dictionary must be rbf, projection, columns, or a public class that implements"
              + " coupledml.model.Dictionary, but is "
              + Cells.quote(className)
              + ".",
          e);
    }
    List<Atom> atoms = List.copyOf(dictionary.atoms(sample, size, seed));
    atoms.forEach(atom -> AtomJson.requireStorable(atom, sample.get(0)));
    return atoms;
  }
}
