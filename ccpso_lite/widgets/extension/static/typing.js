// Typing beside a slider gives that value, or says why not. Left alone, ipywidgets adds the new
// digits to the old ones, moves a number into range in silence, and ignores it on a list of values.
const READOUT = ".widget-slider .widget-readout[contenteditable=true]";
const SLIDERS = ["IntSliderModel", "FloatSliderModel", "SelectionSliderModel"];

// The ipywidgets view that owns a node, found by going down through JupyterLab's widgets.
function viewOf(node, widget) {
  const child = [...widget.children()].find(child => child.node.contains(node));
  return child ? viewOf(node, child) : widget._view;
}

// Both 1,000 and 1,5 mean what their writers mean.
function number(text) {
  const thousands = /^[1-9]\d{0,2}(,\d{3})+$/.test(text);
  return text ? Number(text.replaceAll(",", thousands ? "" : ".").replace("−", "-")) : NaN;
}

// Each of these returns the change to the slider's state, or else the values that it takes.
function fromList(text, { _options_labels: labels }) {
  const same = label => label.toLowerCase() === text.toLowerCase() || number(label) === number(text);
  const index = labels.findIndex(same);
  return index < 0 ? { takes: `one of ${labels.join(", ")}` } : { change: { index } };
}

function fromRange(text, { min, max, step }) {
  const value = number(text);
  const steps = step ? (value - min) / step : 0;
  const onAStep = Math.abs(steps - Math.round(steps)) < 1e-6;
  if (min <= value && value <= max && onAStep) return { change: { value } };
  if (step === 1 && Number.isInteger(min)) return { takes: `a whole number from ${min} to ${max}` };
  return { takes: `a number from ${min} to ${max}${step ? `, in steps of ${step}` : ""}` };
}

export function watchTyping(panel) {
  const complaint = Object.assign(document.createElement("div"), { role: "alert" });
  complaint.style.cssText = "order: 1; width: 100%; padding: 2px 8px; color: var(--jp-error-color1)";
  const withdraw = () => complaint.remove();
  let editing = null; // the readout, its view, and what it showed before the first key

  function begin(event) {
    const readout = event.target;
    const view = readout.matches(READOUT) && viewOf(readout, panel.content);
    if (!SLIDERS.includes(view?.model?.name)) return;
    if (editing?.readout !== readout) editing = { readout, view, typed: false };
    if (editing.typed) return;
    event.preventDefault(); // or a click would put the caret inside the old number
    if (event.type === "mousedown") readout.focus();
    getSelection().selectAllChildren(readout);
  }

  function beforeKey() {
    if (!editing.typed) editing.shown = editing.readout.textContent;
    editing.typed = true;
  }

  function finish(accept) {
    const { readout, view, typed, shown } = editing;
    if (!typed) return;
    const { model } = view;
    const text = readout.textContent.trim();
    editing.typed = false;
    readout.textContent = shown;
    withdraw();
    if (!accept) return;
    const read = model.has("_options_labels") ? fromList : fromRange;
    const { change, takes } = read(text, model.attributes);
    if (change) {
      model.set(change);
      view.touch();
      return;
    }
    const name = model.get("description") || "This slider";
    complaint.textContent = `${name} takes ${takes}, not “${text}”. It is still ${shown}.`;
    view.el.after(complaint);
    model.once("change:value change:index", withdraw);
  }

  function onKey(event) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation(); // or Shift + Enter would run the cell, and put the slider back
    finish(event.key === "Enter");
    getSelection().selectAllChildren(editing.readout);
  }

  function onLeaving() {
    finish(true);
    editing = null;
  }

  for (const name of ["focus", "mousedown"]) panel.node.addEventListener(name, begin, true);

  // The window hears of a key before JupyterLab's shortcuts do.
  const whileEditing = { beforeinput: beforeKey, keydown: onKey, blur: onLeaving };
  const hear = event => event.target === editing?.readout && whileEditing[event.type](event);
  for (const name in whileEditing) {
    addEventListener(name, hear, true);
    panel.disposed.connect(() => removeEventListener(name, hear, true));
  }
}
