package wayside.testbed.model;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A model with every combination of the values chosen for its parameters. */
public final class Evaluation {
  private static final int MAX_CASES = 10_000;

  private final Model model;
  private final Map<ModelParameter, List<Double>> values = new LinkedHashMap<>();
  private final List<Inputs> cases;

  /**
   * Parameters that are not given take their defaults.
   *
   * @throws IllegalArgumentException for a value or a combination that the model has no answer for
   */
  public Evaluation(Model model, Map<ModelParameter, List<Double>> given) {
    this.model = model;
    List<Inputs> combinations = List.of(Inputs.NONE);
    for (ModelParameter parameter : model.parameters()) {
      List<Double> own =
          given.getOrDefault(parameter, parameter.defaults()).stream().sorted().distinct().toList();
      own.forEach(parameter::check);
      if ((long) combinations.size() * own.size() > MAX_CASES) {
        throw new IllegalArgumentException(
            "these values make more than " + MAX_CASES + " combinations; give fewer");
      }
      values.put(parameter, own);
      combinations =
          combinations.stream()
              .flatMap(in -> own.stream().map(v -> in.with(parameter, v)))
              .toList();
    }
    cases = combinations;
    // So that a combination is refused before anything is printed or written.
    cases.forEach(in -> model.formulas().forEach(formula -> formula.at(in)));
  }

  Model model() {
    return model;
  }

  public List<Inputs> cases() {
    return cases;
  }

  /** The parameters with several values. */
  public List<ModelParameter> swept() {
    return model.parameters().stream().filter(p -> valuesOf(p).size() > 1).toList();
  }

  /** The parameters with one value. */
  public List<ModelParameter> held() {
    return model.parameters().stream().filter(p -> valuesOf(p).size() == 1).toList();
  }

  /** The cases in which only this parameter moves, the others being nearest their usual value. */
  List<Inputs> along(ModelParameter moving) {
    List<Inputs> line = cases;
    for (ModelParameter other : swept()) {
      if (!other.equals(moving)) {
        double nearest =
            valuesOf(other).stream()
                .min(Comparator.comparingDouble(value -> Math.abs(value - other.usual())))
                .orElseThrow();
        line = line.stream().filter(each -> each.get(other) == nearest).toList();
      }
    }
    return line;
  }

  List<Double> valuesOf(ModelParameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }
}
