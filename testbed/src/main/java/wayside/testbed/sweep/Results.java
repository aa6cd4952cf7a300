package wayside.testbed.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;
import wayside.testbed.play.Measures;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.report.Report;
import wayside.testbed.report.Run;
import wayside.testbed.report.publish.Folder;
import wayside.testbed.text.Units;

/**
 * Runs, and all that a report says about them.
 *
 * @param scenario as YAML, with its defaults filled in
 * @param java the version of each runtime that took part
 */
record Results(
    String name,
    String description,
    String scenario,
    List<Long> seeds,
    String mode,
    String wayside,
    String java,
    List<Run> runs) {
  private static final int FORMAT_VERSION = 1;

  Results with(String otherJava, List<Run> otherRuns) {
    return new Results(name, description, scenario, seeds, mode, wayside, otherJava, otherRuns);
  }

  ExperimentResult publish(Path dir) throws IOException {
    ExperimentResult experiment =
        new ExperimentResult(
            name, description, mode, wayside, scenario, Measures.in(runs), runs, Units::magnitude);
    Folder folder = Folder.create(dir);
    folder.write("resolved.yaml", scenario);
    folder.write("about.json", about());
    Report.write(experiment, dir, Measures.tradeOffs(experiment.measures()));
    return experiment;
  }

  private String about() {
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("format", FORMAT_VERSION);
    about.put("wayside", wayside);
    about.put("java", java);
    about.put("mode", mode);
    about.put("seeds", seeds);
    return JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(about) + "\n";
  }
}
