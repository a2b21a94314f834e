// What the page says to the learner: notices at its foot, one at a time. Most belong to one document.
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
  const newest = [...notices].findLast(({ owner }) => !owner || owner === current);
  if (!newest) board.replaceChildren();
  else if (!newest.node.isConnected) board.replaceChildren(newest.node);
}
