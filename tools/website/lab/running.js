// Runs a notebook from its top to one cell. An unfinished exercise does not hold up the rest.
import { whileSaying } from "./loading.js";
import { say } from "./notices.js";

const errorOf = ({ model }) => model?.outputs?.toJSON().find(output => output.ename);

export async function runAsFarAs(app, panel, id) {
  await panel.sessionContext.ready;
  const all = panel.content.widgets;
  const found = all.findIndex(cell => cell.model.id === id);
  const cells = found < 0 ? [...all] : all.slice(0, found + 1); // a saved copy may lack the cell
  const waiting = () => cells.filter(cell => cell.model?.executionState === "running").length;
  const state = { html: "<b>Running the cells…</b>", progress: () => 1 - waiting() / cells.length };
  const failed = [];
  await whileSaying(app, panel, state, runPastErrors(app, panel, cells, failed));
  if (panel.isDisposed) return;
  if (found >= 0) cells.at(-1).node.scrollIntoView();
  if (failed.length) sayFailed(panel, failed);
}

// JupyterLab ends a run at its first error. The stop button and a restart end this one too.
async function runPastErrors(app, panel, cells, failed) {
  while (cells.length) {
    await run(app, panel, cells);
    const place = cells.findIndex(errorOf);
    if (place < 0 || /Interrupt$/.test(errorOf(cells[place]).ename)) return;
    failed.push(cells[place]);
    cells = cells.slice(place + 1).filter(cell => !cell.isDisposed);
  }
}

function run(app, panel, cells) {
  const notebook = panel.content;
  if (app.shell.currentWidget !== panel) app.shell.activateById(panel.id);
  notebook.deselectAll();
  notebook.activeCellIndex = notebook.widgets.indexOf(cells[0]);
  notebook.extendContiguousSelectionTo(notebook.widgets.indexOf(cells.at(-1)));
  const done = app.commands.execute("notebook:run-cell");
  notebook.deselectAll();
  return done;
}

function sayFailed(panel, failed) {
  const count = failed.length === 1 ? "One cell" : `${failed.length} cells`;
  const showFirst = () => {
    panel.content.activeCellIndex = panel.content.widgets.indexOf(failed[0]);
    failed[0].node.scrollIntoView({ block: "center" });
  };
  say({
    owner: panel,
    title: `${count} ended in an error.`,
    text: "The others have run. A question that you have not answered yet is one cause.",
    buttons: { "Show the first error": showFirst, OK: () => {} },
  });
}
