// The search page. This file takes the place of Sphinx's own, which finds only whole pages.
// PASSAGES comes from search.py, Stemmer and stopwords from Sphinx, WORD and markWords from marks.js.
const MOST_RESULTS = 30;
const EXCERPT = 240; // letters

const wordsOf = text => text.toLowerCase().match(WORD) ?? [];

const stem = (() => {
  const known = new Map([["frozen", "freez"], ["froze", "freez"]]); // which the stemmer cannot guess
  let stemmer;
  return word => {
    stemmer ??= new Stemmer();
    if (!known.has(word)) known.set(word, stemmer.stemWord(word));
    return known.get(word);
  };
})();

function stemsOf(text) {
  const words = wordsOf(text);
  const telling = words.filter(word => !stopwords.has(word));
  return (telling.length ? telling : words).map(stem);
}

// A term is in bold where it is defined, and a lesson's definition comes before the manual's.
function score(passage, wanted) {
  const phrase = ` ${wanted.join(" ")} `;
  const spaced = text => ` ${stemsOf(text).join(" ")} `;
  const terms = passage.terms.map(spaced);
  const inOrder = spaced(passage.text).includes(phrase);
  const inLesson = passage.at.startsWith("notebooks/");
  if (terms.includes(phrase)) return inLesson ? 100 : 60;
  if (passage.heading) return inOrder ? 50 : 30;
  const inShortTerm = terms.some(term => term.includes(phrase) && wordsOf(term).length <= 4);
  return 30 * inShortTerm + 10 * inOrder + 5 * inLesson;
}

function find(query, matches) {
  const wanted = stemsOf(query);
  const found = PASSAGES.flatMap(passage => {
    const words = wordsOf(passage.text);
    const hits = wanted.map(one => words.filter(word => matches(word, one)));
    if (!hits.length || hits.some(hit => !hit.length)) return [];
    return [{ ...passage, marks: [...new Set(hits.flat())], score: score(passage, wanted) }];
  });
  const sections = new Set();
  const isFirst = ({ page, section }) => !sections.has(page + section) && sections.add(page + section);
  return found.sort((a, b) => b.score - a.score).filter(isFirst);
}

function excerpt({ text, marks }) {
  const first = [...text.matchAll(WORD)].find(word => marks.includes(word[0].toLowerCase())).index;
  const start = first < EXCERPT - 60 ? 0 : text.lastIndexOf(" ", first - 60) + 1;
  const end = text.indexOf(" ", start + EXCERPT);
  return (start ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
}

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function result(passage) {
  const href = passage.at.replace("#", `?${new URLSearchParams({ mark: passage.marks.join(" ") })}#`);
  const place = [passage.page, passage.section].filter(Boolean).join(" › ");
  const item = element("li", {}, element("a", { href }, place));
  if (!passage.heading) item.append(element("p", {}, excerpt(passage)));
  markWords(item.lastChild, passage.marks);
  return item;
}

document.addEventListener("DOMContentLoaded", () => {
  const query = new URLSearchParams(location.search).get("q")?.trim();
  if (!query) return;
  for (const field of document.querySelectorAll("input[name=q]")) field.value = query;
  let found = find(query, (word, wanted) => stem(word) === wanted);
  if (!found.length) found = find(query, (word, wanted) => word.startsWith(wanted));
  const count = found.length === 1 ? "1 passage" : `${found.length} passages`;
  const more = found.length > MOST_RESULTS ? ` Here are the first ${MOST_RESULTS}.` : "";
  const summary = found.length ? `Found in ${count}.${more}` : "No passage has all of these words.";
  document.getElementById("search-results").append(
    element("p", { role: "status" }, summary),
    element("ul", { className: "passages" }, ...found.slice(0, MOST_RESULTS).map(result)),
  );
});
