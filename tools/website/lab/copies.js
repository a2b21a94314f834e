// Two browser tabs on one file. JupyterLab would ask which version to lose; here neither is lost.
import { say } from "./notices.js";

const TURN = 8000; // milliseconds that a tab waits for its turn to save

export const exists = (contents, path) => contents.get(path, { content: false }).catch(() => false);

export async function freeName(contents, path, words) {
  for (let number = 1; ; number++) {
    const label = number === 1 ? words : `${words} ${number}`;
    const name = path.replace(/(\.[^./]*)?$/, ending => ` (${label})${ending}`);
    if (!(await exists(contents, name))) return name;
  }
}

// What the learner typed. Outputs can be made again.
export const typed = content => JSON.stringify(content.cells?.map(cell => cell.source) ?? content);

// `reloaded` is called if the learner takes the other tab's version.
export function keepBothVersions(app, widget, reloaded) {
  const { context } = widget;
  const { contents } = app.serviceManager;
  const stored = () => contents.get(context.path, { content: true });
  const here = () => typed(context._createSaveOptions().content);
  let agreed = here(); // as this tab last read or wrote it
  let endNotice;
  contents.fileChanged.connect((_, { type, newValue }) => {
    if (type === "save" && newValue.path === context.path) agreed = typed(newValue.content);
  }, widget);

  // Tabs take turns to check the file and write it. A page on plain HTTP is given no locks.
  const checkAndWrite = context._maybeSave.bind(context);
  const latest = () => context._createSaveOptions(); // the learner may type while a save waits
  let copying;
  async function saveInTurn() {
    const { path } = context;
    const signal = AbortSignal.timeout(TURN);
    try {
      return await navigator.locks.request(path, { signal }, () => checkAndWrite(latest()));
    } catch (error) {
      if (error !== signal.reason) throw error;
      await copying?.catch(() => {});
      if (context.path !== path) return saveInTurn(); // an earlier save has made the copy
      // The browser has frozen a tab in mid-save, and it will write the file when it wakes.
      return here() === agreed ? context.contentsModel : (copying = saveCopy(latest()));
    }
  }
  if (navigator.locks) context._maybeSave = saveInTurn;

  // JupyterLab calls this in place of saving, if the stored file is newer than this tab's.
  context._raiseConflict = async (_, options) => {
    const theirs = typed((await stored()).content);
    const mine = typed(options.content);
    if (theirs === agreed || theirs === mine) return contents.save(context.path, options);
    if (mine === agreed) {
      endNotice ??= sayChanged();
      return context.contentsModel;
    }
    return saveCopy(options);
  };

  async function saveCopy(options) {
    const copy = await contents.save(await freeName(contents, context.path, "other tab"), options);
    agreed = typed(options.content);
    context._updatePath(copy.path);
    endNotice?.();
    endNotice = null;
    sayCopied(copy.name);
    return copy;
  }

  async function loadTheirs() {
    await context.save(); // anything typed in the last moments goes to a copy
    await context.revert();
    agreed = here();
    endNotice = null;
    reloaded();
  }

  function sayChanged() {
    return say({
      owner: widget,
      title: "This file was edited in another tab.",
      text: "If you edit it here too, your version is saved as a copy.",
      buttons: { "Load those edits": loadTheirs, "Not now": () => {} },
    });
  }

  function sayCopied(name) {
    say({
      owner: widget,
      title: "This file is also in use in another tab.",
      text: `Both versions are kept. You are now working in “${name}”.`,
      buttons: { OK: () => {} },
    });
  }
}
