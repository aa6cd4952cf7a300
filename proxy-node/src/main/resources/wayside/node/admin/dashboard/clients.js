// The list of clients, and the one whose plan colours the map.

import { byId, html, setChildren, setText } from "./dom.js";
import { compass, counted, duration, visible } from "./format.js";
import { drawMap } from "./map.js";
import { headingOf, legendFor, nextStation } from "./plans.js";
import { showWaiting } from "./waiting.js";

/** The node remembers no more. */
const MAX_COUNTED = 256;

const list = byId("clients");
const rows = new Map();
let latest;

/** The operator's choice holds whenever that client is listed; otherwise the page follows one. */
let picked = null;
let followed = null;

list.addEventListener("change", (event) => pick(event.target.value));
byId("map").addEventListener("click", (event) => {
  const name = event.target.closest(".client")?.dataset.client;
  if (name !== undefined) pick(name);
});

function pick(name) {
  picked = name;
  showClients(latest.status, latest.roll);
}

export function showClients(status, roll) {
  latest = { status, roll };
  const chosen = choose(roll.clients);
  followed = chosen?.client;
  showRows(roll.clients, chosen);
  drawMap(status, roll.clients, chosen);
  setText(byId("client-count"), tally(roll));
  setChildren(byId("story"), story(chosen, status.scheme));
  showWaiting(chosen, status.id);
  setChildren(byId("legend"), legendFor(chosen).map(legendRow));
}

function choose(clients) {
  const moving = clients.filter(nextStation);
  const named = (among, name) => among.find(({ client }) => client === name);
  return named(clients, picked) ?? named(moving, followed) ?? moving[0] ?? clients[0];
}

/** Rows are kept and not moved needlessly, or the keyboard's focus would be lost at each update. */
function showRows(clients, chosen) {
  const hadFocus = list.contains(document.activeElement);
  for (const [name, row] of rows) {
    if (!clients.some(({ client }) => client === name)) {
      row.remove();
      rows.delete(name);
    }
  }
  clients.forEach((client, index) => {
    if (!rows.has(client.client)) rows.set(client.client, newRow(client.client));
    const row = rows.get(client.client);
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
    row.control.checked = client === chosen;
    setText(row.lastElementChild, summary(client));
  });
  if (hadFocus && chosen) rows.get(chosen.client).control.focus({ preventScroll: true });
}

function newRow(name) {
  return html(
    "label",
    {},
    html("input", { type: "radio", name: "client", value: name }),
    html("span", { class: "name" }, visible(name)),
    html("span", { class: "quiet" }),
  );
}

function summary(client) {
  const next = nextStation(client);
  if (next) return `${client.came_from ?? ""} → ${next}`;
  return client.came_from ? `from ${client.came_from}` : `seen ${ago(client)}`;
}

const ago = ({ idle_seconds: idle }) => (idle < 2 ? "just now" : `${duration(idle)} ago`);

function tally({ total, clients }) {
  if (total === clients.length) return total === 0 ? "" : String(total);
  return `latest ${clients.length} of ${total}${total === MAX_COUNTED ? " or more" : ""}`;
}

function story(client, scheme) {
  if (!client) return [html("span", { class: "quiet" }, "None in the last 5 minutes.")];
  const popular = scheme === "adaptive" ? "likely to be wanted again" : "often";
  const words = client.plan
    ? ` ${course(client)} It uses ${counted(client.plan.documents, "document")},` +
      ` ${client.plan.popular_documents} of them ${popular}. Last seen ${ago(client)}.`
    : ` was last seen ${ago(client)}. The scheme ${scheme} does not predict where clients go.`;
  return [html("b", {}, html("bdi", {}, visible(client.client))), html("span", {}, words)];
}

function course(client) {
  const past = client.came_from ? `came from ${client.came_from}` : "was first seen here";
  const next = nextStation(client);
  const heading = headingOf(client);
  if (next) return `${past} and is expected at ${next}.`;
  if (heading === null) return `${past}, and has no forecast yet.`;
  return `${past} and is heading ${compass(heading)}, with no likely next station.`;
}

function legendRow({ name, sent, meaning }) {
  return html(
    "div",
    {},
    html("dt", { class: `sent-${sent}` }, name),
    html("dd", { class: "quiet" }, meaning),
  );
}
