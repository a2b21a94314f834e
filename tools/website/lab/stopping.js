// The stop button interrupts an endless loop. If that fails, or Python dies, a restart is offered.
import { announceRestart } from "./loading.js";
import { say } from "./notices.js";
import { forgetRun, offerToRun } from "./returning.js";
import { workerOf } from "./workers.js";

const PATIENCE = 4000; // milliseconds that an interrupted cell is given to end
const STUCK = {
  title: "This cell has not stopped.",
  text: "A restart will end it. Your edits are kept, but the cells will have to run again.",
  decline: "Keep waiting",
};
const DEAD = {
  title: "Python has stopped working.",
  text: "It may have run out of memory. Your edits are kept, but no cell can run until a restart.",
  decline: "Not now",
};
const ABOVE = {
  title: "Python has started again.",
  text: "Run the cells above this one to bring back their variables.",
  button: "Run the cells above it",
};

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

  const mourn = ({ detail: id }) => {
    if (id && id === panel.sessionContext.session?.kernel?.id) offerRestart(app, panel, DEAD);
  };
  addEventListener("python-died", mourn);
  panel.disposed.connect(() => removeEventListener("python-died", mourn));
}

function stop(app, panel, kernel) {
  workerOf(kernel)?.interrupt();
  let endOffer;
  const timer = setTimeout(() => (endOffer = offerRestart(app, panel, STUCK)), PATIENCE);
  kernel.statusChanged.connect(function ended(_, status) {
    if (status === "busy") return;
    kernel.statusChanged.disconnect(ended);
    clearTimeout(timer);
    endOffer?.();
  });
}

function offerRestart(app, panel, { title, text, decline }) {
  async function restart() {
    const cells = panel.content.widgets;
    const stuck = cells.findIndex(cell => cell.model.executionState === "running");
    const above = (stuck < 0 ? panel.content.activeCellIndex : stuck) - 1;
    await panel.sessionContext.restartKernel();
    if (above >= 0) offerToRun(app, panel, cells[above].model.id, ABOVE);
  }
  const buttons = { "Restart Python": restart, [decline]: () => {} };
  const end = say({ owner: panel, title, text, buttons });
  panel.sessionContext.statusChanged.connect((_, status) => status === "restarting" && end());
  return end;
}
