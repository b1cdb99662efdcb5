package coupledml.model.onnx;

import coupledml.BadInputException;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.model.Atom;
import coupledml.model.graph.Graph;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Atoms;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.DictionaryPredictor;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.MaternBasis;
import coupledml.model.predictor.MixtureClassifier;
import coupledml.model.predictor.NeuralClassPredictor;
import coupledml.model.predictor.NeuralPredictor;
import coupledml.model.predictor.OneVsRestClassifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.ProjectedPredictor;
import coupledml.model.predictor.Projection;
import coupledml.model.predictor.RankNormalisation;
import coupledml.model.predictor.RankNormalisedPredictor;
import coupledml.model.predictor.Scaling;
import coupledml.model.predictor.SumPredictor;
import coupledml.model.predictor.SvmPredictor;
import coupledml.model.predictor.Tree;
import coupledml.model.predictor.TrendPredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A predictor as ONNX nodes, which give what {@link Predictor#predict} gives, for each row. */
final class PredictorNodes {
  private final Graph graph;
  private final String x;

  private PredictorNodes(Graph graph, String x) {
    this.graph = graph;
    this.x = x;
  }

  static String add(Graph graph, String x, Predictor predictor) {
    return new PredictorNodes(graph, x).of(predictor);
  }

  private String of(Predictor predictor) {
    if (predictor instanceof LinearPredictor linear) {
      return linear(List.of(linear));
    } else if (predictor instanceof LogisticPredictor logistic) {
      return softmax(
          logistic.logits().size() == 1
              ? againstZero(linear(logistic.logits()))
              : linear(logistic.logits()));
    } else if (predictor instanceof SvmPredictor svm) {
      return softmax(
          againstZero(
              affine(
                  linear(List.of(svm.decision())),
                  List.of(new double[] {svm.slope()}),
                  svm.offset())));
    } else if (predictor instanceof ForestPredictor forest) {
      return forest(forest);
    } else if (predictor instanceof DictionaryPredictor dictionary) {
      return dictionary(dictionary);
    } else if (predictor instanceof NeuralPredictor neural) {
      return neural(neural);
    } else if (predictor instanceof NeuralClassPredictor classes) {
      return softmax(neural(classes.logits()));
    } else if (predictor instanceof SumPredictor sum) {
      return sum(sum);
    } else if (predictor instanceof MixtureClassifier mixture) {
      return sum(mixture.mean());
    } else if (predictor instanceof OneVsRestClassifier classifier) {
      return oneVsRest(classifier);
    } else if (predictor instanceof KernelPredictor kernel) {
      return kernel(kernel);
    } else if (predictor instanceof RankNormalisedPredictor rankNormalised) {
      return add(graph, rankNormalised(rankNormalised.squashing()), rankNormalised.inner());
    } else if (predictor instanceof ProjectedPredictor projected) {
      return add(
          graph,
          side(projected.projection().pieces().stream().map(this::piece)),
          projected.inner());
    } else if (predictor instanceof ExponentialPredictor exponential) {
      String power = graph.node("Min", of(exponential.inner()), graph.row(exponential.ceiling()));
      return affine(
          graph.node("Exp", power),
          List.of(new double[] {exponential.scale()}),
          -exponential.shift());
    } else if (predictor instanceof TrendPredictor trend) {
      return trend(trend);
    } else if (predictor instanceof AdditivePredictor additive) {
      return new AdditiveNodes(graph, x).of(additive);
    } else if (predictor instanceof AdditiveClassifier classifier) {
      String logits = side(classifier.logits().stream().map(this::of));
      return classifier.logits().size() == 1
          ? graph.node("Sigmoid", graph.node("Mul", logits, graph.row(-1, 1)))
          : softmax(logits);
    } else if (predictor instanceof ClippedPredictor clipped) {
      String raised = graph.node("Max", of(clipped.inner()), graph.row(clipped.floor()));
      Double ceiling = clipped.ceiling();
      return ceiling == null ? raised : graph.node("Min", raised, graph.row(ceiling));
    }
    throw ForeignPredictor.needsSpark();
  }

  private String side(Stream<String> tensors) {
    return graph.node("Concat", Map.of("axis", 1), tensors.toArray(String[]::new));
  }

  private String piece(Projection.Piece piece) {
    // MatMul rejects an empty matrix, so a sum of no features reads the first feature with a weight
    // of zero.
    boolean empty = piece.slots().length == 0;
    String read = graph.columns(x, empty ? new int[1] : piece.slots());
    if (!piece.sums()) {
      return graph.node("Mul", read, graph.row(piece.weights()));
    }
    double[] weights = empty ? new double[piece.size()] : piece.weights();
    return graph.node("Add", graph.times(read, weights, piece.size()), graph.row(piece.offsets()));
  }

  private String trend(TrendPredictor trend) {
    double[] limits = new double[trend.inputSize()];
    Arrays.setAll(limits, j -> j == trend.slot() ? trend.last() : Double.POSITIVE_INFINITY);
    String past = graph.node("Sub", graph.columns(x, trend.slot()), graph.row(trend.last()));
    return graph.node(
        "Add",
        add(graph, graph.node("Min", x, graph.row(limits)), trend.inner()),
        graph.node("Mul", graph.node("Max", past, graph.row(0)), graph.row(trend.slope())));
  }

  private String sum(SumPredictor sum) {
    return IntStream.range(0, sum.weights().length)
        .mapToObj(i -> graph.node("Mul", of(sum.parts().get(i)), graph.row(sum.weights()[i])))
        .reduce((a, b) -> graph.node("Add", a, b))
        .orElseThrow();
  }

  private String affine(String input, List<double[]> weights, double... biases) {
    return graph.node("Add", graph.times(input, weights), graph.row(biases));
  }

  private String linear(List<LinearPredictor> functions) {
    return affine(
        x,
        functions.stream().map(LinearPredictor::coefficients).toList(),
        functions.stream().mapToDouble(LinearPredictor::intercept).toArray());
  }

  private String againstZero(String logOdds) {
    return graph.node("Mul", logOdds, graph.row(0, 1));
  }

  private String softmax(String logits) {
    return graph.node("Softmax", Map.of("axis", 1), logits);
  }

  private String scaled(Scaling scaling) {
    return graph.node(
        "Div", graph.node("Sub", x, graph.row(scaling.center())), graph.row(scaling.scale()));
  }

  /**
   * Adds the piecewise linear maps as sums over their segments. Each segment contributes its rise
   * times the share of its length that lies below the input.
   */
  private String rankNormalised(RankNormalisation rankNormalisation) {
    BiFunction<double[][], Integer, double[]> at =
        (table, k) ->
            Arrays.stream(table).mapToDouble(line -> line[Math.min(k, line.length - 1)]).toArray();
    int pieces =
        Arrays.stream(rankNormalisation.knots())
            .mapToInt(line -> line.length - 1)
            .max()
            .orElseThrow();
    String sum = graph.row(at.apply(rankNormalisation.values(), 0));
    for (int k = 1; k <= Math.max(1, pieces); k++) {
      double[] from = at.apply(rankNormalisation.knots(), k - 1);
      double[] to = at.apply(rankNormalisation.knots(), k);
      double[] slopes =
          Matrices.difference(
              at.apply(rankNormalisation.values(), k), at.apply(rankNormalisation.values(), k - 1));
      Arrays.setAll(slopes, j -> to[j] > from[j] ? slopes[j] / (to[j] - from[j]) : 0);
      String inside = graph.node("Max", graph.node("Min", x, graph.row(to)), graph.row(from));
      sum =
          graph.node(
              "Add",
              sum,
              graph.node("Mul", graph.node("Sub", inside, graph.row(from)), graph.row(slopes)));
    }
    return sum;
  }

  private String rowSums(String input, int width) {
    return graph.times(input, List.of(DoubleStream.generate(() -> 1).limit(width).toArray()));
  }

  private String squaredDistances(String input, List<double[]> centres) {
    return graph.node(
        "Add",
        rowSums(graph.node("Mul", input, input), centres.get(0).length),
        affine(
            input,
            centres.stream()
                .map(centre -> Arrays.stream(centre).map(value -> -2 * value).toArray())
                .toList(),
            centres.stream().mapToDouble(centre -> Blas.dot(centre, centre)).toArray()));
  }

  private String kernel(KernelPredictor kernel) {
    MaternBasis basis = kernel.basis();
    String squares =
        squaredDistances(
            graph.node("Mul", x, graph.row(basis.scales())),
            List.of(Matrices.transpose(basis.centres(), basis.size())));
    String r = graph.node("Sqrt", graph.node("Abs", squares));
    String values =
        graph.node(
            "Mul", graph.node("Add", r, graph.row(1)), graph.node("Exp", graph.node("Neg", r)));
    return graph.node(
        "Add", linear(kernel.trends()), graph.times(values, List.of(kernel.weights())));
  }

  private String oneVsRest(OneVsRestClassifier classifier) {
    String shares = side(classifier.parts().stream().map(this::of));
    shares = classifier.logOdds() ? graph.node("Sigmoid", shares) : shares;
    if (classifier.hasOneScore()) {
      shares = affine(shares, List.of(new double[] {-1}, new double[] {1}), 1, 0);
    }
    shares =
        graph.node("Max", graph.node("Min", shares, graph.row(1)), graph.row(classifier.floor()));
    return graph.node("Div", shares, rowSums(shares, classifier.classes()));
  }

  private String neural(NeuralPredictor neural) {
    String input = scaled(neural.scaling());
    return neural.networks().stream()
        .map(
            network -> {
              String values = input;
              for (int depth = 0; depth < network.size(); depth++) {
                values =
                    affine(
                        values, List.of(network.get(depth).weights()), network.get(depth).biases());
                if (depth < network.size() - 1) {
                  String root =
                      graph.node(
                          "Sqrt",
                          graph.node("Add", graph.node("Mul", values, values), graph.row(1)));
                  values = graph.node("Mul", graph.node("Add", values, root), graph.row(0.5));
                }
              }
              return values;
            })
        .reduce((a, b) -> graph.node("Add", a, b))
        .orElseThrow();
  }

  /** The linear atoms add up to one function; the radial ones are one matrix product and an Exp. */
  private String dictionary(DictionaryPredictor dictionary) {
    String input = scaled(dictionary.scaling());
    double[] direction = new double[dictionary.inputSize()];
    List<Atoms.Radial> radials = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int k = 0; k < dictionary.coefficients().length; k++) {
      Atom atom = dictionary.atoms().get(k);
      double coefficient = dictionary.coefficients()[k];
      if (atom instanceof Atoms.Coordinate coordinate) {
        direction[coordinate.column()] += coefficient;
      } else if (atom instanceof Atoms.Projection projection) {
        Blas.addScaled(direction, coefficient, projection.direction(), 0, direction.length);
      } else if (atom instanceof Atoms.Radial radial) {
        radials.add(radial);
        weights.add(coefficient);
      } else {
        throw new BadInputException(
            "The model holds atoms of the class "
                + atom.getClass().getName()
                + ", which only Java can run. Score with coupledml.model.Scorer.");
      }
    }
    String linear = affine(input, List.of(direction), dictionary.intercept());
    if (radials.isEmpty()) {
      return linear;
    }
    String values =
        graph.node(
            "Exp",
            graph.node(
                "Mul",
                squaredDistances(input, radials.stream().map(Atoms.Radial::centre).toList()),
                graph.row(radials.stream().mapToDouble(radial -> -radial.gamma()).toArray())));
    return graph.node("Add", linear, graph.times(values, List.of(weights.build().toArray())));
  }

  /**
   * Adds a forest. ONNX's tree operator returns floats, so to limit rounding it computes only the
   * difference from a typical value of each tree.
   */
  private String forest(ForestPredictor forest) {
    List<Tree> trees = forest.trees();
    double[] typical =
        trees.stream().mapToDouble(tree -> tree.predict(new double[forest.inputSize()])).toArray();
    long[] treeIds =
        IntStream.range(0, trees.size())
            .boxed()
            .flatMapToLong(t -> LongStream.generate(() -> t).limit(trees.get(t).columns().length))
            .toArray();
    long[] nodeIds =
        trees.stream().flatMapToLong(tree -> LongStream.range(0, tree.columns().length)).toArray();
    long[] columns =
        trees.stream().flatMapToInt(tree -> Arrays.stream(tree.columns())).asLongStream().toArray();
    long[] lefts =
        trees.stream().flatMapToInt(tree -> Arrays.stream(tree.lefts())).asLongStream().toArray();
    double[] values =
        trees.stream().flatMapToDouble(tree -> Arrays.stream(tree.values())).toArray();
    int[] leaves = IntStream.range(0, columns.length).filter(node -> columns[node] < 0).toArray();
    Map<String, Object> attributes = new HashMap<>();
    attributes.put("n_targets", 1);
    attributes.put("nodes_treeids", treeIds);
    attributes.put("nodes_nodeids", nodeIds);
    attributes.put("nodes_values_as_tensor", values);
    attributes.put("nodes_truenodeids", lefts);
    attributes.put(
        "nodes_falsenodeids", Arrays.stream(lefts).map(left -> left == 0 ? 0 : left + 1).toArray());
    attributes.put(
        "nodes_featureids", Arrays.stream(columns).map(column -> Math.max(0, column)).toArray());
    attributes.put(
        "nodes_modes",
        Arrays.stream(columns)
            .mapToObj(column -> column < 0 ? "LEAF" : "BRANCH_LEQ")
            .toArray(String[]::new));
    attributes.put(
        "target_treeids", Arrays.stream(leaves).mapToLong(leaf -> treeIds[leaf]).toArray());
    attributes.put(
        "target_nodeids", Arrays.stream(leaves).mapToLong(leaf -> nodeIds[leaf]).toArray());
    attributes.put("target_ids", new long[leaves.length]);
    attributes.put(
        "target_weights_as_tensor",
        Arrays.stream(leaves)
            .mapToDouble(
                leaf ->
                    forest.weights()[(int) treeIds[leaf]]
                        * (values[leaf] - typical[(int) treeIds[leaf]]))
            .toArray());
    return graph.node(
        "Add",
        graph.cast(graph.node("TreeEnsembleRegressor", attributes, x), Graph.DOUBLE),
        graph.row(Blas.dot(typical, forest.weights())));
  }
}
