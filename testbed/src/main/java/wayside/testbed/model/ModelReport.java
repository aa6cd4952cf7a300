package wayside.testbed.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import wayside.testbed.model.Formula.Form;
import wayside.testbed.model.Formula.Quantity;
import wayside.testbed.report.plot.BarPlot;
import wayside.testbed.report.plot.Figure;
import wayside.testbed.report.plot.LinePlot;
import wayside.testbed.report.plot.Plot;
import wayside.testbed.report.plot.Series;
import wayside.testbed.report.plot.Tick;
import wayside.testbed.report.plot.Value;
import wayside.testbed.report.publish.Csv;
import wayside.testbed.report.publish.Folder;
import wayside.testbed.report.publish.Page;
import wayside.testbed.report.publish.Table;

/** Writes a model's figures in the same files as an experiment's. */
public final class ModelReport {
  private final Evaluation evaluation;
  private final Model model;
  private final Page page;
  private final List<Figure> figures = new ArrayList<>();

  private ModelReport(Evaluation evaluation) {
    this.evaluation = evaluation;
    model = evaluation.model();
    page = new Page(model.name(), model.description());
  }

  /** Writes {@code results.csv}, {@code plots/*.svg} and {@code report.html}. */
  public static void write(Evaluation evaluation, String version, Path dir) throws IOException {
    ModelReport report = new ModelReport(evaluation);
    String html = report.html(version);
    Folder folder = Folder.create(dir);
    folder.write("results.csv", report.csv());
    folder.replacePlots(report.figures);
    folder.write("report.html", html);
  }

  private String csv() {
    Csv csv = new Csv();
    model.parameters().forEach(parameter -> csv.text(parameter.key()));
    model.formulas().forEach(formula -> csv.text(formula.key()));
    csv.endRow();
    for (Inputs each : evaluation.cases()) {
      model.parameters().forEach(parameter -> csv.number(each.get(parameter)));
      model.formulas().forEach(formula -> csv.number(formula.at(each)));
      csv.endRow();
    }
    return csv.toString();
  }

  private String html(String version) {
    page.fact("Mode", "calculated").fact("Version", version);
    page.section("Plots");
    if (evaluation.swept().isEmpty()) {
      addPlots("", "Side by side", this::bars);
    }
    for (ModelParameter moving : evaluation.swept()) {
      List<Inputs> line = evaluation.along(moving);
      List<ModelParameter> others =
          evaluation.swept().stream().filter(p -> !p.equals(moving)).toList();
      String held = others.isEmpty() ? "" : " (" + line.get(0).describe(others) + ")";
      addPlots("-by-" + moving.name(), "By " + moving.name() + held, q -> lines(q, moving, line));
    }
    page.section("Readings");
    model.readings().forEach(page::paragraph);
    page.section("Table").table(figureTable());
    return page.section("Parameters").table(parameterTable()).html();
  }

  private void addPlots(String suffix, String heading, Function<Quantity, Plot> plot) {
    List<Figure> section = new ArrayList<>();
    for (Quantity quantity : Quantity.values()) {
      if (model.formulas().stream().anyMatch(formula -> formula.gives().contains(quantity))) {
        String name = quantity.name().toLowerCase(Locale.ROOT) + suffix;
        section.add(new Figure(name, quantity.title, heading, plot.apply(quantity)));
      }
    }
    page.subheading(heading).figures(section);
    figures.addAll(section);
  }

  private Plot bars(Quantity quantity) {
    return new BarPlot(quantity.title, series(quantity, evaluation.cases(), unused -> 0.0));
  }

  private Plot lines(Quantity quantity, ModelParameter moving, List<Inputs> line) {
    List<Tick> ticks =
        line.stream()
            .map(each -> each.get(moving))
            .map(value -> new Tick(value, ModelParameter.text(value)))
            .toList();
    return new LinePlot(
        moving.meaning(), ticks, quantity.title, series(quantity, line, in -> in.get(moving)));
  }

  /** A scheme has one colour, and its figure as printed is the dashed twin of the corrected one. */
  private List<Series> series(Quantity quantity, List<Inputs> cases, Function<Inputs, Double> x) {
    List<String> schemes = model.formulas().stream().map(Formula::scheme).distinct().toList();
    List<Series> series = new ArrayList<>();
    for (Formula formula : model.formulas()) {
      if (formula.gives().contains(quantity)) {
        int twin = formula.form() == Form.PRINTED ? Series.DASHED : 0;
        List<Series.Point> points =
            cases.stream()
                .map(c -> new Series.Point(Value.exact(x.apply(c)), Value.exact(formula.at(c))))
                .toList();
        series.add(new Series(formula.label(), schemes.indexOf(formula.scheme()) + twin, points));
      }
    }
    return series;
  }

  private Table figureTable() {
    return new Table(
        evaluation.swept().stream()
            .map(p -> column(p.name(), each -> ModelParameter.text(each.get(p))))
            .toList(),
        model.formulas().stream()
            .map(f -> column(title(f), each -> String.format(Locale.ROOT, "%.4f", f.at(each))))
            .toList(),
        evaluation.swept().isEmpty());
  }

  private Table parameterTable() {
    List<ModelParameter> all = model.parameters();
    Function<ModelParameter, String> values =
        p -> String.join(", ", evaluation.valuesOf(p).stream().map(ModelParameter::text).toList());
    return new Table(
        List.of(
            new Table.Column("Parameter", all.stream().map(ModelParameter::name).toList()),
            new Table.Column("Values", all.stream().map(values).toList()),
            new Table.Column("Meaning", all.stream().map(ModelParameter::meaning).toList())),
        List.of(),
        false);
  }

  private Table.Column column(String title, Function<Inputs, String> cell) {
    return new Table.Column(title, evaluation.cases().stream().map(cell).toList());
  }

  private static String title(Formula formula) {
    return formula.gives().size() > 1
        ? formula.label()
        : formula.label() + ": " + formula.gives().get(0).title.toLowerCase(Locale.ROOT);
  }
}
