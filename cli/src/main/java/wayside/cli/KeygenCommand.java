package wayside.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;
import wayside.node.keys.MeshKey;

@Command(
    name = "keygen",
    description = {
      "Make the key that the nodes of one mesh share.",
      "",
      "Copy the file to each node, and start it with --mesh-key FILE.",
      ""
    },
    footer = {"", "Example:", "  wayside keygen mesh.key"})
final class KeygenCommand extends CommandPart implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A new file, which only its owner can read.")
  private Path file;

  @Override
  public Integer call() throws IOException {
    try {
      MeshKey.generate(file);
    } catch (FileAlreadyExistsException e) {
      throw new IllegalArgumentException(file + " exists, and a key is never overwritten", e);
    }
    tell("wrote " + file + "; keep it secret, and give it to each node with --mesh-key");
    return ExitCode.OK;
  }
}
