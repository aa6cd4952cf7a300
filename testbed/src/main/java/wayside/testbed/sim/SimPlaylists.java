package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import wayside.core.message.ClientId;
import wayside.core.message.Upcoming;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.Video;

/**
 * What one station knows of its viewers' next segments. It knows a client's video only if it has
 * served that client the playlist, or a hand-off has named the segments. A locator is the target.
 */
final class SimPlaylists {
  private static final int MAX_CLIENTS = 1_024;

  private record Position(Video video, int first, List<Upcoming> upcoming) {}

  private final Names names;
  private final BiConsumer<ClientId, List<Upcoming>> listener;
  private final Map<ClientId, Position> byClient = new LinkedHashMap<>(16, 0.75f, true);

  SimPlaylists(Names names, BiConsumer<ClientId, List<Upcoming>> listener) {
    this.names = names;
    this.listener = listener;
  }

  void asked(ClientId client, Document document) {
    Position known = byClient.isEmpty() ? null : byClient.get(client);
    String target = document.target();
    if (known != null
        && !Video.isPlaylist(target)
        && Video.at(target).filter(known.video()::equals).isPresent()) {
      listener.accept(client, moveTo(client, known.video(), Video.indexOf(target) + 1));
    }
  }

  void served(ClientId client, Document document) {
    if (Video.isPlaylist(document.target())) {
      Video.at(document.target())
          .ifPresent(video -> listener.accept(client, moveTo(client, video, 0)));
    }
  }

  void brought(ClientId client, List<Upcoming> documents) {
    if (!documents.isEmpty()) {
      String target = documents.get(0).locator();
      Video.at(target).ifPresent(video -> moveTo(client, video, Video.indexOf(target)));
    }
  }

  private List<Upcoming> moveTo(ClientId client, Video video, int first) {
    Position before = byClient.get(client);
    List<Upcoming> upcoming = new ArrayList<>();
    if (before != null && before.video().equals(video) && before.first() <= first) {
      before.upcoming().stream().skip(first - before.first()).forEach(upcoming::add);
    }
    int end = Math.min(video.segments(), first + Upcoming.MAX_LISTED);
    for (int index = first + upcoming.size(); index < end; index++) {
      Document segment = video.segment(index);
      upcoming.add(
          new Upcoming(
              names.of(segment), segment.target(), segment.sizeBytes(), video.segmentNanos()));
    }
    Position now = new Position(video, first, List.copyOf(upcoming));
    byClient.put(client, now);
    if (byClient.size() > MAX_CLIENTS) {
      byClient.remove(byClient.keySet().iterator().next());
    }
    return now.upcoming();
  }
}
