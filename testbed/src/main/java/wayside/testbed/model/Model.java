package wayside.testbed.model;

import java.util.List;

/**
 * A paper's formulas for the expected cost of a request.
 *
 * @param readings what a reader must know about how the paper's equations were taken
 */
public record Model(
    String name,
    String description,
    List<ModelParameter> parameters,
    List<Formula> formulas,
    List<String> readings) {

  public static List<Model> all() {
    return List.of(FuzzyProxyModel.model(), FccsModel.model(), ZcLuvModel.model());
  }
}
