// The workers that Python runs in. A spare one is started before JupyterLab asks for it.
const BrowserWorker = Worker;
const byKernel = new Map();
const FATAL = /^Pyodide has (exited|suffered a fatal error)/;
let spare = null;

class Python extends BrowserWorker {
  progress = 0; // how much of its start is behind it

  constructor() {
    super(new URL("worker.js", import.meta.url), { type: "module" });
    this.addEventListener("message", ({ data }) => (this.progress = data.progress ?? this.progress));
    this.failed = new Promise(report => {
      // An error in a worker whose script has loaded need not harm Python.
      this.addEventListener("error", () => this.progress || report());
      this.addEventListener("message", ({ data }) => data.failure && report());
    });
    this.died = new Promise(report => {
      this.addEventListener("message", ({ data }) => {
        if (data.life) navigator.locks.request(data.life, () => this.dismissed || report());
        if (FATAL.test(data._logMessage?.data)) report();
      });
    });
    Promise.race([this.failed, this.died]).then(() => (this.broken = true));
    this.died.then(() => dispatchEvent(new CustomEvent("python-died", { detail: this.kernelId })));
    this.renewPermit();
  }

  // The kernel's first message says whose worker this is.
  postMessage(message, ...rest) {
    this.kernelId ??= message.argumentList?.[0]?.value?.kernelId;
    if (this.kernelId) byKernel.set(this.kernelId, this);
    super.postMessage(message, ...rest);
  }

  terminate() {
    this.dismissed = true;
    if (byKernel.get(this.kernelId) === this) byKernel.delete(this.kernelId);
    super.terminate();
  }

  // worker.js explains the permit.
  renewPermit() {
    this.permit = URL.createObjectURL(new Blob());
    this.postMessage({ permit: this.permit });
  }

  interrupt() {
    URL.revokeObjectURL(this.permit);
    this.renewPermit();
  }
}

window.Worker = new Proxy(BrowserWorker, {
  construct(_, [url, options]) {
    if (!String(url).includes("/comlink.worker.")) return new BrowserWorker(url, options);
    if (spare?.broken) dropSpare(); // the connection may be back by now
    const worker = spare ?? new Python();
    spare = null;
    return worker;
  },
});

export function startSpare() {
  spare ??= new Python();
}

export function dropSpare() {
  spare?.terminate();
  spare = null;
}

// A host that isolates its pages gets another of the kernel's workers, and then there is none.
export const workerOf = kernel => byKernel.get(kernel?.id);
