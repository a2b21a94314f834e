// On a phone the file browser leaves a notebook no room, so it closes whenever a document opens.
const PHONE = matchMedia("(max-width: 760px)");

export function makeRoom({ shell }) {
  if (!PHONE.matches) return;
  const collapse = () => shell.currentWidget?.context && shell.collapseLeft();
  if (shell.isSideTabBarVisible("right")) shell.toggleSideTabBarVisibility("right");
  shell.currentChanged.connect(collapse);
  collapse();

  // JupyterLite opens the file browser some time after the page's first document.
  shell.layoutModified.connect(collapse);
  const leaveToLearner = () => shell.layoutModified.disconnect(collapse);
  for (const event of ["pointerdown", "keydown"]) addEventListener(event, leaveToLearner, true);
}
