// Which node this is, whether the page is current, and anything that needs the operator.

import { byId, html, setChildren, setText } from "./dom.js";

const COMPONENTS = { uplink: "The uplink", disk: "The disk", accessLog: "The access log" };

let shownAt = null;
let uplinkNotices = [];
let healthNotices = [];

export function showIdentity(status) {
  document.title = `${status.id} · Wayside`;
  setText(byId("name"), status.id);
  const role = [`Scheme ${status.scheme}`, `proxy on ${status.proxy}`];
  if (status.origin) role.push(`in front of ${status.origin}`);
  setText(byId("role"), role.join(" · "));
  uplinkNotices = [uplinkTrouble(status)].filter(Boolean);
  showNotices();
}

export function showHealth(health) {
  healthNotices = Object.entries(health.components ?? {})
    .filter(([, component]) => component.details?.trouble)
    .map(([name, { details }]) => `${COMPONENTS[name] ?? name} has trouble: ${details.trouble}`);
  showNotices();
}

export function showContact() {
  shownAt = new Date();
  showState("Live", "good");
  byId("contact").hidden = true;
  byId("live").hidden = false;
  byId("live").classList.remove("outdated");
}

export function showNoContact(reason) {
  const age = shownAt ? ` The figures below are from ${shownAt.toLocaleString()}.` : "";
  showState("No contact", "bad");
  setText(byId("contact"), `No update: ${reason}.${age}`);
  byId("contact").hidden = false;
  byId("live").classList.add("outdated");
}

export function showPaused(paused) {
  showState(paused ? "Paused" : "Connecting", paused ? "warn" : "");
  setText(byId("pause"), paused ? "Resume" : "Pause");
}

function showState(text, tone) {
  setText(byId("state"), text);
  byId("state").className = `state ${tone}`;
}

function uplinkTrouble(status) {
  if (status.offline_mode === "on") return "Offline mode is on: no origin is asked.";
  if (!status.uplink && !status.gateway) return "This node has no uplink, and no route to one.";
  if (status.portal) return null; // The health notice says more.
  return status.offline ? "The uplink seems to be down: no origin can be reached." : null;
}

function showNotices() {
  const notices = [...uplinkNotices, ...healthNotices];
  setChildren(byId("notices"), notices.map((text) => html("li", { class: "notice warn" }, text)));
}
