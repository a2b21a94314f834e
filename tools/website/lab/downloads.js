// A download gets its file's own name, and an assignment the name that it is handed in under.
import { say } from "./notices.js";

const ID_LINE = /^STUDENT_ID\s*=\s*(["'])(.*?)\1/m;

// The ID that a notebook gives, which may be empty; undefined if it asks for none.
function studentId(address) {
  const { cells = [] } = JSON.parse(decodeURIComponent(address.slice(address.indexOf(",") + 1)));
  const code = cells.filter(cell => cell.cell_type === "code");
  const lines = code.map(cell => [cell.source].flat().join("").match(ID_LINE));
  return lines.findLast(Boolean)?.[2].trim();
}

// JupyterLite downloads a file by clicking a link that holds it, and is named after its whole path.
function rename({ target: link }) {
  if (!link.matches("a[download][href^='data:']")) return;
  link.download = link.download.split("/").at(-1);
  if (!link.download.endsWith(".ipynb")) return;
  const id = studentId(link.href);
  if (id) link.download = `${id}.ipynb`;
  if (id !== "") return;
  say({
    title: "This copy has no student ID.",
    text: "Before you hand it in, type yours in the STUDENT_ID cell, and download it again.",
    buttons: { OK: () => {} },
  });
}

export function nameDownloads() {
  addEventListener("click", rename, true);
}

// From the page itself, for when the browser's storage cannot be reached.
export function download({ path, model }) {
  const link = document.createElement("a");
  link.href = `data:application/octet-stream,${encodeURIComponent(model.toString())}`;
  link.download = path;
  document.body.append(link);
  link.click();
  link.remove();
}
