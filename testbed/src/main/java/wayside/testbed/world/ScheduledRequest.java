package wayside.testbed.world;

import wayside.load.DownloadPlan;
import wayside.workload.catalogue.Document;

/** A client's request, at the station that it uses at that moment. */
public record ScheduledRequest(
    long timeNanos,
    int client,
    int station,
    Document document,
    boolean urgent,
    DownloadPlan plan) {}
