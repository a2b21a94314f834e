// The workers that Python runs in. A spare one is started before JupyterLab asks for it.
const BrowserWorker = Worker;
const byKernel = new Map();
let spare = null;

class Python extends BrowserWorker {
  progress = 0.2; // how much of its start is behind it

  constructor() {
    super(new URL("worker.js", import.meta.url), { type: "module" });
    this.failed = new Promise(report => {
      this.addEventListener("error", report);
      this.addEventListener("message", ({ data }) => data.failure && report());
    });
    this.addEventListener("message", ({ data }) => (this.progress = data.progress ?? this.progress));
    this.failed.then(() => (this.broken = true));
    this.renewPermit();
  }

  // The kernel's first message says whose worker this is.
  postMessage(message, ...rest) {
    this.kernelId ??= message.argumentList?.[0]?.value?.kernelId;
    if (this.kernelId) byKernel.set(this.kernelId, this);
    super.postMessage(message, ...rest);
  }

  terminate() {
    byKernel.delete(this.kernelId);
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
