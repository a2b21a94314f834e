// What the page says to the learner: a few notices at its foot, each about one notebook or all.
const board = document.getElementById("course-notices");
const notices = new Set();
let current = null;

function element(tag, textContent) {
  return Object.assign(document.createElement(tag), { textContent });
}

// `buttons` maps words to actions, and any button ends the notice. So does the function returned.
export function say({ owner, title, text, buttons }) {
  const node = element("div", "");
  const notice = { owner, node };
  const end = () => {
    notices.delete(notice);
    show();
  };
  const words = element("p", ` ${text}`);
  words.prepend(element("b", title));
  node.append(words);
  for (const [label, action] of Object.entries(buttons)) {
    const button = element("button", label);
    button.addEventListener("click", end);
    button.addEventListener("click", action);
    node.append(button);
  }
  notices.add(notice);
  owner?.disposed.connect(end);
  show();
  return end;
}

export function show(widget = current) {
  current = widget;
  const shown = [...notices].filter(({ owner }) => !owner || owner === current);
  const nodes = shown.map(({ node }) => node);
  // A notice that stays is not moved: it would lose the focus, and be read aloud again.
  for (const node of [...board.children]) if (!nodes.includes(node)) node.remove();
  board.append(...nodes.filter(node => !node.isConnected));
}
