// In a kernel's worker. A loop that prints without end would freeze the page, stop button and all.
// So a flood of output is sent in a few batches a second, and one cell's output has limits.
const OUTPUT = ["stream", "display_data", "update_display_data", "clear_output"];
const BURST = 20; // messages that may be sent without a pause
const PAUSE = 500; // milliseconds that it takes to earn one more
const LIMITS = { characters: 200_000, lines: 5000, outputs: 300 };
const CUT = "\n[This cell has printed too much. The rest is not shown.]\n";

const post = self.postMessage.bind(self);
let held = [];
let allowance = BURST;
let earned = Date.now();
let request = null;
let room = null; // what is left of the limits, or null when one has been passed
let lastStream = null;

function flush() {
  for (const message of held.splice(0)) post({ _kernelMessage: message });
}

export function sendIfDue() {
  const now = Date.now();
  allowance = Math.min(BURST, allowance + (now - earned) / PAUSE);
  earned = now;
  if (allowance < 1 || !held.length) return;
  allowance -= 1;
  flush();
}

function hold(message) {
  const { type, bundle } = message;
  const last = held.at(-1);
  if (type === "stream" && last?.type === type && last.bundle.name === bundle.name) {
    last.bundle.text += bundle.text;
  } else {
    held.push(message);
  }
}

// A display that is updated many times needs only its latest content.
function holdUpdate(message) {
  const target = ({ type, bundle }) => type === message.type && bundle.transient.display_id;
  held = [...held.filter(other => target(other) !== target(message)), message];
}

function holdWithinLimits(message) {
  const { type, bundle, parentHeader } = message;
  const stream = type === "stream" ? bundle.name : null;
  if (!stream || stream !== lastStream) room.outputs -= 1;
  lastStream = stream;
  let passed = room.outputs < 0;
  if (stream) {
    const lines = bundle.text.slice(0, room.characters).split(/(?<=\n)/, room.lines);
    const text = lines.join("");
    passed ||= text !== bundle.text;
    bundle.text = text;
    room.characters -= text.length;
    room.lines -= text.split("\n").length - 1;
  }
  hold(message);
  if (!passed) return;
  hold({ type: "stream", bundle: { name: "stdout", text: CUT }, parentHeader });
  room = null;
}

function output(message) {
  const cell = message.parentHeader?.msg_id;
  const clears = message.type === "clear_output";
  if (cell !== request) allowance = BURST;
  if (cell !== request || clears) room = { ...LIMITS };
  request = cell;
  if (clears) held = [message];
  else if (message.type === "update_display_data") holdUpdate(message);
  else if (room) holdWithinLimits(message);
  if (!clears) sendIfDue();
}

self.postMessage = (message, ...rest) => {
  if (OUTPUT.includes(message._kernelMessage?.type)) return output(message._kernelMessage);
  flush();
  post(message, ...rest);
};
