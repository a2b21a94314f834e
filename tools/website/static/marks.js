// Marks words in a passage: in the search's results, and on the page that a result leads to.
const WORD = /[\p{L}\p{N}]+/gu;

function markWords(passage, words) {
  const walker = document.createTreeWalker(passage, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter(text => !text.parentElement.closest(".math"))) {
    for (const found of [...text.data.matchAll(WORD)].reverse()) {
      if (!words.includes(found[0].toLowerCase())) continue;
      const range = new Range();
      range.setStart(text, found.index);
      range.setEnd(text, found.index + found[0].length);
      range.surroundContents(document.createElement("mark"));
    }
  }
}

addEventListener("load", async () => {
  const words = new URLSearchParams(location.search).get("mark");
  const passage = document.getElementById(location.hash.slice(1));
  if (!words || !passage) return;
  markWords(passage, words.split(" "));
  await window.MathJax?.startup?.promise; // formulas above it move the passage
  passage.scrollIntoView({ block: "center", behavior: "instant" });
});
