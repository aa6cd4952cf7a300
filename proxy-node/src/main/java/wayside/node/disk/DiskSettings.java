package wayside.node.disk;

import java.nio.file.Path;

/**
 * Where the disk tier lives and how much it takes.
 *
 * @param freeFloorBytes the space that is left free on the file system, whatever the capacity
 * @param readBufferBytes the disk's part of the memory budget
 */
public record DiskSettings(
    Path directory, long capacityBytes, long freeFloorBytes, long readBufferBytes) {
  public DiskSettings(Path directory, long capacityBytes, long freeFloorBytes) {
    this(directory, capacityBytes, freeFloorBytes, 16 << 20);
  }

  public DiskSettings withReadBuffers(long bytes) {
    return new DiskSettings(directory, capacityBytes, freeFloorBytes, bytes);
  }

  public DiskSettings {
    if (capacityBytes < 0 || freeFloorBytes < 0) {
      throw new IllegalArgumentException("the disk size and free-space floor cannot be negative");
    }
  }
}
