package wayside.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import wayside.testbed.model.Evaluation;
import wayside.testbed.model.Inputs;
import wayside.testbed.model.Model;
import wayside.testbed.model.ModelParameter;
import wayside.testbed.model.ModelReport;
import wayside.testbed.text.Units;

@Command(
    name = "model",
    description = {
      "Calculate a paper's analytic model.",
      "",
      "Prints a row for each combination of the parameters' values. A parameter takes one value or"
          + " a list such as 3,4,5. Where a paper's equation is wrong, it is shown both as printed"
          + " and corrected.",
      ""
    },
    modelTransformer = ModelCommand.ParameterOptions.class)
final class ModelCommand extends CommandPart implements Callable<Integer> {
  private static final int DECIMALS = 4;

  @Parameters(paramLabel = "NAME", arity = "0..1", description = "One of the models below.")
  private @Nullable String name;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write results.csv, plots as SVG and report.html there.")
  private @Nullable Path dir;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Model model = model();
    Evaluation evaluation = new Evaluation(model, given(model));
    if (dir != null) {
      ModelReport.write(evaluation, new Wayside.Version().getVersion()[0], dir);
      tell("wrote " + dir.resolve("report.html"));
    }
    List<ModelParameter> shown = output.isJson() ? model.parameters() : evaluation.swept();
    List<Row> rows = evaluation.cases().stream().map(in -> row(model, shown, in)).toList();
    if (rows.size() == 1) {
      output.printSideways(rows, out());
    } else {
      output.print(rows, out());
    }
    if (!output.isJson() && !evaluation.held().isEmpty()) {
      out().println();
      out().println("With " + evaluation.cases().get(0).describe(evaluation.held()) + ".");
    }
    return ExitCode.OK;
  }

  private Model model() {
    List<Model> models = Model.all();
    String problem = name == null ? "name a model" : "there is no model '" + name + "'; choose";
    return models.stream()
        .filter(model -> model.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> wrong(problem + ": " + models.stream().map(Model::name).collect(joining(", "))));
  }

  private Map<ModelParameter, List<Double>> given(Model model) {
    Map<ModelParameter, List<Double>> given = new HashMap<>();
    for (OptionSpec option : parsed().matchedOptions()) {
      if (option.getValue() instanceof Values values) {
        ModelParameter parameter =
            model.parameters().stream()
                .filter(each -> optionOf(each).equals(option.longestName()))
                .findFirst()
                .orElseThrow(
                    () -> wrong(option.longestName() + " is not a parameter of " + model.name()));
        given.put(parameter, values.numbers());
      }
    }
    return given;
  }

  private static Row row(Model model, List<ModelParameter> shown, Inputs inputs) {
    Row row = new Row();
    for (ModelParameter parameter : shown) {
      double value = inputs.get(parameter);
      row.with(parameter.key(), value, ModelParameter.written(value).scale());
    }
    model.formulas().forEach(formula -> row.with(formula.key(), formula.at(inputs), DECIMALS));
    return row;
  }

  private static String optionOf(ModelParameter parameter) {
    return "--" + parameter.name();
  }

  private record Values(List<Double> numbers) {
    static Values parse(String list) {
      return new Values(Stream.of(list.split(",", -1)).map(Units::number).toList());
    }
  }

  /** Gives every parameter an option. The help lists them by model, since defaults differ. */
  static final class ParameterOptions implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec spec) {
      List<String> help = new ArrayList<>();
      for (Model model : Model.all()) {
        help.addAll(List.of("", model.name(), "  " + model.description()));
        for (ModelParameter parameter : model.parameters()) {
          String option = optionOf(parameter);
          help.add("  %-16s %s (%s)".formatted(option, parameter.meaning(), defaults(parameter)));
          if (spec.findOption(option) == null) {
            spec.addOption(
                OptionSpec.builder(option)
                    .paramLabel("N,..")
                    .type(Values.class)
                    .converters(Values::parse)
                    .hidden(true)
                    .build());
          }
        }
      }
      help.addAll(
          List.of(
              "",
              "Examples:",
              "  wayside model fuzzy-proxy",
              "  wayside model fccs --hops 20 --radius 3 --json",
              "  wayside model zc-luv --local-hit 0.1 --range 150,200,250,300 --out zc"));
      spec.usageMessage().footer(help.toArray(String[]::new));
      return spec;
    }

    private static String defaults(ModelParameter parameter) {
      List<String> values =
          parameter.defaults().stream()
              .map(v -> ModelParameter.written(v).toPlainString())
              .toList();
      return values.size() == 1
          ? values.get(0)
          : values.get(0) + " to " + values.get(values.size() - 1);
    }
  }
}
