// Searches the stored documents, a page at a time and only when asked: a listing reads the disk.

import * as api from "./api.js";
import { byId, html, setText } from "./dom.js";
import { counted, duration, size, visible } from "./format.js";
import { forgetOutcome, purge } from "./purge.js";

const PAGE_SIZE = 10;
const TIERS = { memory: "in memory", disk: "on disk", both: "in memory and on disk" };

/** What is on show. `cursors` has the id that each page but the first comes after. */
let shown = { query: {}, cursors: [], next: null };
let lastAsked = 0;

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  forgetOutcome();
  listEntries(queryFor(byId("sought").value.trim()), []);
});
byId("next").addEventListener("click", () => turnTo([...shown.cursors, shown.next]));
byId("previous").addEventListener("click", () => turnTo(shown.cursors.slice(0, -1)));
byId("purge-many").addEventListener("click", () => {
  const { prefix } = shown.query;
  if (prefix) purgeAndList({ prefix }, `Every URL that starts with ${prefix}`, []);
  else purgeAndList({ all: true }, "Every stored document", []);
});

function queryFor(text) {
  if (text === "") return {};
  return /^https?:\/\/./i.test(text) ? { prefix: text } : { contains: text };
}

async function turnTo(cursors) {
  const button = document.activeElement;
  await listEntries(shown.query, cursors);
  if (button.hidden) byId("found").focus();
}

async function purgeAndList(selection, description, cursors) {
  if (await purge(selection, description)) await listEntries(shown.query, cursors);
}

export async function listEntries(query = {}, cursors = []) {
  const asked = ++lastAsked;
  const after = cursors.length > 0 ? { after: cursors.at(-1) } : {};
  setText(byId("found"), "Searching…");
  const page = await api
    .entries({ ...query, ...after, limit: PAGE_SIZE })
    .catch((failure) => ({ entries: [], next: null, failure }));
  if (asked !== lastAsked) return;
  shown = { query, cursors, next: page.next };
  byId("entries").replaceChildren(...page.entries.map(row));
  byId("previous").hidden = cursors.length === 0;
  byId("next").hidden = page.next === null;
  // The mesh can purge by prefix, but not by a part of a URL.
  byId("purge-many").hidden = Boolean(query.contains || page.failure);
  setText(byId("purge-many"), query.prefix ? "Purge this prefix" : "Purge everything");
  setText(byId("found"), verdict(page));
}

function verdict({ entries, next, failure }) {
  if (failure) return `The search failed: ${failure.message}.`;
  if (entries.length > 0) {
    const page = next || shown.cursors.length > 0 ? `Page ${shown.cursors.length + 1}: ` : "";
    return `${page}${counted(entries.length, "document")}, at ${new Date().toLocaleTimeString()}`;
  }
  if (next) return "No match in this part of the store. Next searches further.";
  if (shown.cursors.length > 0) return "No more documents.";
  return Object.keys(shown.query).length > 0 ? "No stored URL matches." : "Nothing is stored.";
}

function row(entry) {
  const url = visible(entry.url);
  const button = html("button", { class: "danger", "aria-label": `Purge ${url}` }, "Purge");
  button.addEventListener("click", () => purgeAndList({ url: entry.url }, url, shown.cursors));
  const held = entry.held_bytes < entry.size_bytes ? `${size(entry.held_bytes)} of ` : "";
  const facts = [held + size(entry.size_bytes), freshness(entry), TIERS[entry.tier]].join(" · ");
  return html(
    "li",
    {},
    html("div", {}, html("p", { class: "url" }, url), html("p", { class: "quiet" }, facts)),
    button,
  );
}

function freshness({ age_seconds: age, fresh_seconds: left }) {
  if (age === null) return "age unknown";
  const state = left > 0 ? `fresh for ${duration(left)}` : "stale";
  return `${duration(age)} old, ${state}`;
}
