// Starts Python while JupyterLab loads, and then looks after each document that is opened.
import { exists, keepBothVersions } from "./copies.js";
import { nameDownloads } from "./downloads.js";
import { PATIENCE, announceStart, sayStuck, showLoading } from "./loading.js";
import { show } from "./notices.js";
import { makeRoom } from "./phone.js";
import { forgetRun, offerNewerLesson, welcomeBack } from "./returning.js";
import { runAsFarAs } from "./running.js";
import { keepSaving } from "./saving.js";
import { keepSpare } from "./spare.js";
import { allowStopping } from "./stopping.js";
import { dropSpare, startSpare } from "./workers.js";

const query = new URLSearchParams(window.courseQuery);
const opensNotebook = query.get("path")?.endsWith(".ipynb");
if (opensNotebook) startSpare();

async function until(condition) {
  let endWarning;
  const timer = setTimeout(() => (endWarning = sayStuck()), PATIENCE);
  while (!condition()) await new Promise(done => setTimeout(done, 50));
  clearTimeout(timer);
  endWarning?.();
  return condition();
}

const app = await until(() => window.jupyterapp);
await app.restored;

const book = Object.assign(document.createElement("a"), { id: "course-book", target: "_blank" });
book.href = "../../index.html";
book.textContent = "The book";
document.getElementById("jp-top-panel").append(book);

async function adopt(widget) {
  const isNotebook = Boolean(widget.sessionContext);
  const cell = widget.context.path === query.get("path") && query.get("cell");
  if (cell) query.delete("cell");
  widget.context.pathChanged.connect(follow);
  const started = isNotebook && announceStart(app, widget);
  await widget.context.ready;
  keepBothVersions(app, widget, () => isNotebook && forgetRun(widget));
  keepSaving(widget);
  if (!isNotebook) return;
  allowStopping(app, widget);
  welcomeBack(app, widget, { offer: !cell });
  offerNewerLesson(app, widget);
  await started;
  if (cell && !widget.isDisposed) await runAsFarAs(app, widget, cell);
}

const adopted = new WeakSet();
function follow() {
  const widget = app.shell.currentWidget;
  show(widget);
  showLoading(widget);
  if (!widget?.context) return;
  // A reload comes back to this document, and runs nothing.
  history.replaceState(null, "", `?path=${encodeURIComponent(widget.context.path)}`);
  if (!adopted.has(widget.context)) adopt(widget);
  adopted.add(widget.context);
}

// Until its notebook opens, a page that names one goes on saying that JupyterLab is loading.
if (opensNotebook && (await exists(app.serviceManager.contents, query.get("path")))) {
  const opened = await until(() => [...app.shell.widgets("main")].find(widget => widget.context));
  // JupyterLab waits for a focus event, which a tab that was opened in the background is not sent.
  opened.node.dispatchEvent(new FocusEvent("focus"));
} else {
  dropSpare();
}
app.shell.currentChanged.connect(follow);
follow();
makeRoom(app);
keepSpare(app);
nameDownloads();
