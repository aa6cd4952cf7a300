// Asks before a purge, carries it out, and says how far it got.

import * as api from "./api.js";
import { byId, setText } from "./dom.js";
import { counted } from "./format.js";

const dialog = byId("confirm");
const outcome = byId("outcome");

byId("confirm-yes").addEventListener("click", () => dialog.close("yes"));
byId("confirm-no").addEventListener("click", () => dialog.close());

/** Resolves to whether the node carried the purge out. */
export async function purge(selection, description) {
  if (!(await confirmed(description))) return false;
  say("Purging…", "");
  outcome.focus();
  try {
    const result = await api.purge(selection);
    say(report(result), result.peers_pending > 0 || result.unconfirmed.length > 0 ? "warn" : "good");
    return true;
  } catch (failure) {
    say(`The purge was not confirmed: ${failure.message}.`, "bad");
    return false;
  }
}

export const forgetOutcome = () => say("", "");

function confirmed(description) {
  setText(byId("confirm-what"), description);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

function report({ documents, peers_confirmed: told, peers_pending: pending, unconfirmed }) {
  return [
    `Purged ${counted(documents, "document")} here.`,
    told > 0 && `${counted(told, "peer")} confirmed.`,
    pending > 0 && `${counted(pending, "peer")} will be told again.`,
    unconfirmed.length > 0 && `Not confirmed by ${unconfirmed.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function say(text, tone) {
  setText(outcome, text);
  outcome.className = tone;
}
