// A saved notebook comes back with its edits, but with a new Python that has run none of it.
import { freeName } from "./copies.js";
import { say } from "./notices.js";
import { runAsFarAs } from "./running.js";
import site from "./site.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";
const WELCOME = {
  title: "Welcome back. Your edits are kept.",
  text: "Python starts afresh, so the variables and sliders are gone until the cells run again.",
  button: "Run the cells again",
};

const codeCells = panel => [...panel.model.cells].filter(cell => cell.type === "code");

// Takes away the cell numbers, and leaves a still picture or a note where controls were.
export function forgetRun(panel) {
  for (const cell of codeCells(panel)) {
    cell.executionCount = null;
    const outputs = cell.outputs.toJSON();
    const stale = outputs.some(output => output.execution_count || output.data?.[WIDGET]);
    if (stale) cell.outputs.fromJSON(outputs.flatMap(still));
  }
}

function still(output) {
  if (output.execution_count) output = { ...output, execution_count: null };
  if (!output.data?.[WIDGET]) return [output];
  const data = { "text/plain": "Run this cell for its controls." };
  const note = { output_type: "display_data", data, metadata: {} };
  const png = output.data["image/png"];
  return png ? [note, { ...output, data: { "image/png": png } }] : [note];
}

export function offerToRun(app, panel, id, { title, text, button }) {
  const buttons = { [button]: () => runAsFarAs(app, panel, id), "Not now": () => {} };
  const end = say({ owner: panel, title, text, buttons });
  panel.sessionContext.iopubMessage.connect((_, message) => {
    if (message.header.msg_type === "execute_input") end();
  });
}

export function welcomeBack(app, panel, { offer }) {
  const last = codeCells(panel).findLast(cell => cell.executionCount || cell.outputs.length);
  if (!last) return;
  const { dirty } = panel.model;
  forgetRun(panel);
  panel.model.dirty = dirty; // opening a notebook is no reason to save it
  if (offer) offerToRun(app, panel, last.id, WELCOME);
}

// A saved copy hides the site's lesson of the same name. lite.py stamps each with its edition.
export function offerNewerLesson(app, panel) {
  const { path } = panel.context;
  const edition = site.editions[path];
  if (!edition || edition === panel.model.getMetadata("ccpso_lite")?.edition) return;
  async function open() {
    await panel.context.save();
    const { contents } = app.serviceManager;
    await contents.rename(panel.context.path, await freeName(contents, path, "my earlier copy"));
    panel.dispose();
    await app.commands.execute("docmanager:open", { path });
  }
  say({
    owner: panel,
    title: "This notebook has a newer edition.",
    text: "If you open it, your work stays beside it, with “my earlier copy” in its name.",
    buttons: { "Open the new edition": open, "Stay with mine": () => {} },
  });
}
