package wayside.testbed.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A value for each parameter of a model. */
public record Inputs(Map<String, Double> byName) {
  static final Inputs NONE = new Inputs(Map.of());

  public double get(ModelParameter parameter) {
    return Objects.requireNonNull(byName.get(parameter.name()), parameter.name());
  }

  /** Such as {@code hops = 20, radius = 3}. */
  public String describe(List<ModelParameter> parameters) {
    return parameters.stream()
        .map(parameter -> parameter.name() + " = " + ModelParameter.text(get(parameter)))
        .collect(Collectors.joining(", "));
  }

  Inputs with(ModelParameter parameter, double value) {
    Map<String, Double> changed = new HashMap<>(byName);
    changed.put(parameter.name(), value);
    return new Inputs(Map.copyOf(changed));
  }
}
