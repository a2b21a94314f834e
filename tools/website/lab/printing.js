// In a kernel's worker. A loop that prints without end would freeze the page, stop button and all.
// So a flood of prints is sent in batches, and one cell's printing has a limit.
const WINDOW = 250; // milliseconds
const SINGLY = 40; // writes in each window that are sent at once
const LIMIT = 200_000; // characters
const CUT = "\n[This cell has printed too much. The rest is not shown.]\n";

const post = self.postMessage.bind(self);
let held = null;
let opened = 0;
let writes = 0;
let request = null;
let characters = 0;

export function flush() {
  if (held) post({ _kernelMessage: held });
  held = null;
}

function print(message) {
  const { bundle, parentHeader } = message;
  if (parentHeader?.msg_id !== request) characters = 0;
  request = parentHeader?.msg_id;
  if (characters > LIMIT) return;
  const room = LIMIT - characters;
  characters += bundle.text.length;
  if (characters > LIMIT) bundle.text = bundle.text.slice(0, room) + CUT;

  if (held?.bundle.name === bundle.name) {
    held.bundle.text += bundle.text;
  } else {
    flush();
    held = message;
  }
  if (Date.now() - opened > WINDOW) {
    opened = Date.now();
    writes = 0;
  }
  if (++writes <= SINGLY) flush();
}

self.postMessage = (message, ...rest) => {
  if (message._kernelMessage?.type === "stream") return print(message._kernelMessage);
  flush();
  post(message, ...rest);
};
