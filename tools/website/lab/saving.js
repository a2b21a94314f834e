// Sees that a learner's edits reach the browser's storage, and that the browser keeps them.
import { typed } from "./copies.js";
import { download } from "./downloads.js";
import { say } from "./notices.js";

const OVERDUE = 5; // seconds without a save
const STALLED = 15; // seconds in one save
const WARNED = "ccpso-lite: told what Safari deletes";
let asked = false;

export function keepSaving(widget) {
  const { context } = widget;
  const here = () => typed(context._createSaveOptions().content);
  let saving = false;
  let seconds = 0; // counted, not read from the clock, which runs on while a laptop sleeps
  let endWarning;
  let written;

  context.saveState.connect((_, state) => {
    if (state === "started") {
      if (!saving) seconds = 0;
      saving = true;
      written = here();
      return;
    }
    saving = false;
    seconds = 0;
    endWarning?.();
    endWarning = null;
    if (state !== "completed") return;
    // JupyterLab would count as saved whatever was typed while it was writing.
    if (here() !== written) context.model.dirty = true;
    askToKeep(widget);
  });

  // After one slow save, JupyterLab waits ten times as long before the next.
  const timer = setInterval(() => {
    seconds = saving || context.model.dirty ? seconds + 1 : 0;
    if (!saving && seconds === OVERDUE) context.save().catch(() => {});
    if (saving && seconds >= STALLED) endWarning ??= sayStalled(widget);
  }, 1000);
  widget.disposed.connect(() => clearInterval(timer));
}

function sayStalled(widget) {
  return say({
    owner: widget,
    title: "Your latest edits are not saved.",
    text: "The browser's storage does not answer. Download a copy, then close this site's other tabs.",
    buttons: { "Download a copy": () => download(widget.context) },
  });
}

// A browser may clear a site's storage to make room, unless it has agreed to keep it.
function askToKeep(widget) {
  if (asked) return;
  asked = true;
  navigator.storage?.persist?.().catch(() => {});
  const safari = navigator.vendor.startsWith("Apple"); // as is every browser on an iPhone or iPad
  if (!safari || localStorage.getItem(WARNED)) return;
  say({
    owner: widget,
    title: "This browser can delete your work.",
    text: `Safari, and other browsers on an iPhone or iPad, clear what a site has saved after seven
      days of use without a visit to it. To keep a copy, choose File → Download.`,
    buttons: { OK: () => localStorage.setItem(WARNED, "yes") },
  });
}
