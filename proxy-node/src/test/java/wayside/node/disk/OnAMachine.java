package wayside.node.disk;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a running tier in an empty directory. */
abstract class OnAMachine {
  static final Duration WAIT = Machine.WAIT;
  static final DiskMetadata A = Samples.metadata("/a");
  static final DiskMetadata B = Samples.metadata("/b");
  static final byte[] SMALL = Samples.body(100, 1);
  static final byte[] LARGE = Samples.body(3 * Blocks.BYTES + 77, 2);

  Machine machine;

  @BeforeEach
  void start(@TempDir Path directory) {
    machine = new Machine(directory);
    machine.restart();
  }

  @AfterEach
  void stop() {
    machine.close();
  }
}
