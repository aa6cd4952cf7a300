package wayside.testbed.world;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.Arrays;
import java.util.List;
import wayside.core.message.NodeId;

/** The stations of a run, numbered from 0. */
public final class StationSpecs {
  private final List<StationSpec> specs;
  private final ObjectIntHashMap<NodeId> numbers = new ObjectIntHashMap<>();
  private final int[] byName;
  private final int[] gatewaysByName;

  StationSpecs(List<StationSpec> specs) {
    this.specs = List.copyOf(specs);
    specs.forEach(spec -> numbers.put(spec.id(), numbers.size()));
    this.byName = specs.stream().map(StationSpec::id).sorted().mapToInt(this::numberOf).toArray();
    this.gatewaysByName = Arrays.stream(byName).filter(station -> get(station).gateway()).toArray();
  }

  public List<StationSpec> all() {
    return specs;
  }

  public StationSpec get(int station) {
    return specs.get(station);
  }

  public int count() {
    return specs.size();
  }

  /** Gives -1 for a name that no station has. */
  public int numberOf(NodeId id) {
    return numbers.getOrDefault(id, -1);
  }

  /** The numbers in order of name. Not to be changed. */
  int[] byName() {
    return byName;
  }

  int[] gatewaysByName() {
    return gatewaysByName;
  }
}
