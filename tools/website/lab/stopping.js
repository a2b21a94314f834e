// The way out of an endless loop: the stop button interrupts it, and failing that offers a restart.
import { announceRestart } from "./loading.js";
import { say } from "./notices.js";
import { forgetRun, offerToRun } from "./returning.js";
import { workerOf } from "./workers.js";

const PATIENCE = 4000; // milliseconds that an interrupted cell is given to end

export function allowStopping(app, panel) {
  const adopted = new WeakSet();
  const adopt = () => {
    const kernel = panel.sessionContext.session?.kernel;
    if (!kernel || adopted.has(kernel)) return;
    adopted.add(kernel);
    const { interrupt, restart } = kernel;
    kernel.interrupt = () => {
      if (kernel.status === "busy") stop(app, panel, kernel);
      return interrupt.call(kernel);
    };
    kernel.restart = () => {
      forgetRun(panel);
      const restarted = restart.call(kernel);
      announceRestart(app, panel, restarted);
      return restarted;
    };
  };
  panel.sessionContext.kernelChanged.connect(adopt);
  adopt();
}

function stop(app, panel, kernel) {
  workerOf(kernel)?.interrupt();
  let endOffer;
  const timer = setTimeout(() => (endOffer = offerRestart(app, panel)), PATIENCE);
  kernel.statusChanged.connect(function ended(_, status) {
    if (status === "busy") return;
    kernel.statusChanged.disconnect(ended);
    clearTimeout(timer);
    endOffer?.();
  });
}

function offerRestart(app, panel) {
  async function restart() {
    const cells = panel.content.widgets;
    const stuck = cells.findIndex(cell => cell.model.executionState === "running");
    await panel.sessionContext.restartKernel();
    if (stuck > 0) offerToRun(app, panel, cells[stuck - 1].model.id, ABOVE);
  }
  return say({
    owner: panel,
    title: "This cell has not stopped.",
    text: "A restart will end it. Your edits are kept, but the cells will have to run again.",
    buttons: { "Restart Python": restart, "Keep waiting": () => {} },
  });
}

const ABOVE = {
  title: "The cell has stopped.",
  text: "Run the cells above it to bring back their variables.",
  button: "Run the cells above it",
};
