package wayside.cli;

import wayside.workload.catalogue.Catalogue;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

/** What generated traffic would have gone on to ask for, practically without end. */
record EndlessTraffic(ZipfTraffic past) implements Traffic {
  @Override
  public Catalogue catalogue() {
    return past.catalogue();
  }

  @Override
  public long requests() {
    return Long.MAX_VALUE - past.requests();
  }

  @Override
  public int clients() {
    return past.clients();
  }

  @Override
  public String clientName(int client) {
    return past.clientName(client);
  }

  @Override
  public Requests open() {
    Requests all =
        new ZipfTraffic(
                past.catalogue(),
                Long.MAX_VALUE,
                past.clients(),
                past.interval(),
                past.exponent(),
                past.ownShare(),
                past.ownDocuments(),
                past.seed())
            .open();
    for (long sent = 0; sent < past.requests(); sent++) {
      all.next();
    }
    return all;
  }
}
