// Runs a notebook from its top to one cell.
import { whileSaying } from "./loading.js";

export async function runAsFarAs(app, panel, id) {
  await panel.sessionContext.ready;
  const cells = panel.content.widgets;
  const found = cells.findIndex(cell => cell.model.id === id);
  const last = found < 0 ? cells.length - 1 : found; // a saved copy may lack the cell
  if (app.shell.currentWidget !== panel) app.shell.activateById(panel.id);
  panel.content.deselectAll();
  panel.content.activeCellIndex = 0;
  panel.content.extendContiguousSelectionTo(last);
  const run = app.commands.execute("notebook:run-cell");
  panel.content.deselectAll();
  const waiting = () => cells.filter(cell => cell.model?.executionState === "running").length;
  const progress = () => 1 - waiting() / (last + 1);
  await whileSaying(app, panel, { html: "<b>Running the cells…</b>", progress }, run);
  if (found >= 0 && !panel.isDisposed) cells[last].node.scrollIntoView();
}
