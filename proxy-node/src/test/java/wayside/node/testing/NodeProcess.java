package wayside.node.testing;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import wayside.node.Node;
import wayside.node.NodeSettings;

/** A node in a JVM of its own, for tests of memory and of sudden death. */
public final class NodeProcess implements AutoCloseable {
  private static final String READY = "ports ";

  private final Process process;
  private final int[] ports;

  private NodeProcess(Process process) {
    this.process = process;
    String line =
        process.inputReader().lines().filter(each -> each.startsWith(READY)).findFirst().get();
    this.ports =
        Arrays.stream(line.substring(READY.length()).split(" ", -1))
            .mapToInt(Integer::parseInt)
            .toArray();
  }

  /** It ends if it runs out of memory. The properties {@code cache} and {@code data} set it up. */
  public static NodeProcess start(String... jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-XX:+ExitOnOutOfMemoryError", "-XX:MaxDirectMemorySize=96m"));
    command.addAll(List.of(jvmOptions));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(NodeProcess.class.getName());
    return new NodeProcess(
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start());
  }

  public RawClient connect() {
    return RawClient.to(new InetSocketAddress(InetAddress.getLoopbackAddress(), ports[0]));
  }

  public RawMessage get(String target, String... fieldLines) {
    try (RawClient client = connect()) {
      return client.get(target, fieldLines);
    }
  }

  public JsonNode status() {
    try (RawClient client =
        RawClient.to(new InetSocketAddress(InetAddress.getLoopbackAddress(), ports[1]))) {
      return JsonMapper.shared().readTree(client.get("/v1/status").bytes());
    }
  }

  /** What is left on its heap after a full collection. */
  public long liveBytes() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return Long.parseLong(process.inputReader().readLine());
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  public static void main(String[] arguments) throws IOException {
    PrintStream out = System.out;
    System.setOut(System.err);
    NodeSettings settings =
        new NodeSettings("node")
            .threads(LiveNodes.EVENT_LOOPS)
            .cacheBytes(Long.getLong("cache", 8 << 20));
    if (System.getProperty("data") != null) {
      settings.disk(Path.of(System.getProperty("data")), 4L << 30, 0);
    }
    try (Node node = Node.start(settings)) {
      out.println(READY + node.clientAddress().getPort() + " " + node.adminAddress().getPort());
      while (System.in.read() >= 0) {
        System.gc();
        out.println(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      }
    }
  }
}
