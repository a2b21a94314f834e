// The course's JupyterLab extension. It imports nothing of JupyterLab's, so it needs no build step.
(() => {
  const here = document.currentScript.src;
  const beside = name => import(new URL(name, here));

  // `ccpso-lite start` tells the page which cell the learner ran last.
  async function goBackToWork(panel) {
    const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    const { ccpsoPath: path, ccpsoCell: cell } = config;
    if (!cell || panel.context.path !== path) return;
    await Promise.all([panel.context.ready, panel.revealed]);
    const place = panel.content.widgets.findIndex(widget => widget.model.id === cell);
    if (place < 0) return;
    panel.content.activeCellIndex = place;
    panel.content.scrollToItem(place, "center");
  }

  async function get() {
    const [readers, typing] = await Promise.all(["screen_readers.js", "typing.js"].map(beside));
    function createNew(panel) {
      readers.describeFigures(panel);
      readers.watchWidgets(panel);
      typing.watchTyping(panel);
      goBackToWork(panel);
    }
    const activate = app => void app.docRegistry.addWidgetExtension("Notebook", { createNew });
    const plugin = { id: "ccpso-lite:notebooks", autoStart: true, activate };
    return () => ({ __esModule: true, default: plugin });
  }

  // This is all that JupyterLab asks of a prebuilt extension.
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["ccpso-lite"] = { init() {}, get };
})();
