// What has been fetched ahead of one client, and at which stations.

import { byId, html, setChildren, setText } from "./dom.js";
import { count, counted, percent, size } from "./format.js";

export function showWaiting(client, self) {
  const stations = client?.plan?.waiting ?? [];
  byId("waiting").hidden = stations.length === 0;
  const upcoming = counted(client?.plan?.upcoming_documents ?? 0, "document");
  setText(byId("waiting-title"), `Waiting for it, of its next ${upcoming}`);
  const likeliestFirst = [...stations].sort((a, b) => b.chance - a.chance);
  setChildren(byId("waiting-rows"), likeliestFirst.map((station) => row(station, self)));
}

function row(station, self) {
  const here = station.id === self;
  const figures = [
    here ? "here" : percent(station.chance, 1),
    `${count(station.ready_documents)} of ${count(station.asked_documents)}`,
    size(station.ready_bytes),
  ];
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, station.id),
    ...figures.map((text) => html("td", { class: "number" }, text)),
  );
}
