// The kernel's own worker, with additions: Python starts at once, and it can be interrupted.
import "./kernel.js";
import { sendIfDue } from "./printing.js";
import { loadPyodide } from "./python.js";

// A busy worker reads no messages, and shared memory needs headers that static hosts do not send.
// So the page hands over the address of an empty blob, and revokes it to say "stop".
const SIGINT = 2;
const INTERVAL = 300; // milliseconds between looks at the blob
let permit = null;
let looked = 0;

addEventListener("message", ({ data }) => {
  if (data.permit) permit = data.permit;
});

function revoked() {
  if (!permit || Date.now() - looked < INTERVAL) return false;
  sendIfDue();
  const request = new XMLHttpRequest();
  request.open("GET", permit, false);
  try {
    request.send();
  } catch {
    permit = null;
  }
  looked = Date.now();
  return !permit;
}

// Python reads element 0 many times a second, and clears it.
const signal = {
  get 0() {
    return revoked() ? SIGINT : 0;
  },
  set 0(_) {},
};

// The browser frees a lock when its holder ends, which is the only sign of a worker that was killed.
const life = `python ${Math.random()}`;
navigator.locks?.request(life, () => new Promise(() => postMessage({ life })));
postMessage({ progress: 0.25 });

loadPyodide().then(
  pyodide => pyodide.setInterruptBuffer(signal),
  error => postMessage({ failure: String(error) }),
);
