// A spare Python takes about 200 MB, so it starts only when the link to a later lesson is in view.
import { dropSpare, startSpare } from "./workers.js";

const KEPT = 120_000; // milliseconds, after the link has left the screen

function laterLessonInView(panel) {
  const name = panel.context.path.split("/").at(-1);
  return panel.content.widgets.some(cell => {
    const links = cell.model.sharedModel.getSource().matchAll(/\]\((\d\d_\w+\.ipynb)/g);
    if (![...links].some(([, target]) => target > name)) return false;
    const { bottom } = cell.node.getBoundingClientRect();
    return bottom > 0 && bottom < innerHeight;
  });
}

export function keepSpare(app) {
  let timer;
  setInterval(() => {
    const panel = app.shell.currentWidget;
    const idle = panel?.sessionContext?.session?.kernel?.status === "idle";
    if (!idle || !panel.context || document.hidden || !laterLessonInView(panel)) return;
    startSpare();
    clearTimeout(timer);
    timer = setTimeout(dropSpare, KEPT);
  }, 1000);
}
