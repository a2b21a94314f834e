// Says that Python is loading, at a notebook's first start and at every restart.
import { say } from "./notices.js";
import { workerOf } from "./workers.js";

export const PATIENCE = 120_000; // milliseconds
const status = document.getElementById("course-status");
const loading = new Map(); // each notebook that is waiting, and what to say about it

export function sayStuck(owner, title = "This is taking too long.") {
  const text = "A download may have failed or been blocked. Your work is kept.";
  return say({ owner, title, text, buttons: { "Reload the page": () => location.reload() } });
}

export function showLoading(widget) {
  const state = loading.get(widget);
  status.hidden = !state;
  if (!state) return;
  const words = status.querySelector("p");
  if (words.innerHTML !== state.html) words.innerHTML = state.html;
  status.querySelector("progress").value = state.progress();
}

// Waits for `work`, and meanwhile shows `html` and a bar that `progress` fills.
export async function whileSaying(app, panel, state, work) {
  const refresh = () => showLoading(app.shell.currentWidget);
  const timer = setInterval(refresh, 500);
  loading.set(panel, state);
  refresh();
  await Promise.race([work, new Promise(closed => panel.disposed.connect(closed))]).catch(() => {});
  if (loading.get(panel) === state) loading.delete(panel);
  clearInterval(timer);
  refresh();
}

const started = panel => () => workerOf(panel.sessionContext.session?.kernel)?.progress || 0.2;

// The kernel answers no request until it has loaded.
async function answers(panel) {
  await panel.sessionContext.ready;
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel) return;
  let endWarning;
  const timer = setTimeout(() => (endWarning = sayStuck(panel)), PATIENCE);
  const reply = kernel.requestIsComplete({ code: "" }).catch(() => {});
  const failure = workerOf(kernel)?.failed.then(() => {
    const takeBack = sayStuck(panel, "Python did not start.");
    reply.then(answer => answer && takeBack());
  });
  await Promise.race(failure ? [reply, failure] : [reply]);
  clearTimeout(timer);
  endWarning?.();
}

export function announceStart(app, panel) {
  const html = `<b>Loading Python and the course (step 2 of 2).</b>
    Read on: cells that you run will wait their turn.`;
  return whileSaying(app, panel, { html, progress: started(panel) }, answers(panel));
}

export function announceRestart(app, panel, restarted) {
  const html = "<b>Restarting Python.</b> Your edits are kept, but its variables are not.";
  const work = restarted.then(() => answers(panel));
  return whileSaying(app, panel, { html, progress: started(panel) }, work);
}
