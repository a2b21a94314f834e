// Shows one slide at a time. A slide may take several clicks: each is a "step".
const byId = id => document.getElementById(id);
const stage = byId("stage");
const speaker = byId("speaker"); // the quiz has no notes
const slides = [...document.querySelectorAll(".slide")];
let at = { slide: -1, step: 0 };
let twin = window.opener; // the other window, when the notes have one of their own

function stepsIn(slide) {
  const answers = slide.querySelector(".reveal, details") ? 1 : 0;
  return answers + Number(slide.dataset.playerSteps ?? 0);
}

function pressInPlayer(slide, key, times = 1) {
  const player = slide.querySelector("iframe")?.contentDocument.body;
  for (let i = 0; i < times; i++) {
    player?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
}

function show({ slide: number, step }) {
  const slide = slides[number];
  slides.forEach(other => other.hidden = other != slide);
  slide.querySelectorAll(".reveal").forEach(part => part.classList.toggle("waiting", !step));
  slide.querySelectorAll("details").forEach(option => option.open = step > 0);

  const arriving = number != at.slide;
  const moves = arriving ? step : step - at.step;
  if (arriving) pressInPlayer(slide, "Home");
  pressInPlayer(slide, moves > 0 ? "ArrowRight" : "ArrowLeft", Math.abs(moves));

  at = { slide: number, step };
  byId("place").textContent = `${number + 1} / ${slides.length}`;
  if (speaker) byId("said").innerHTML = slide.querySelector(".notes").innerHTML;
  history.replaceState(null, "", `#${number + 1}`);
}

function go(slide, step = 0) {
  if (!slides[slide]) return;
  if (slide != at.slide && document.activeElement.closest(".slide")) {
    document.activeElement.blur(); // or the keys would stay with a player that is out of sight
    window.focus();
  }
  show({ slide, step });
  twin?.postMessage(at, "*"); // a page opened from a file has no origin to name
}

function next() {
  if (at.step < stepsIn(slides[at.slide])) go(at.slide, at.step + 1);
  else go(at.slide + 1);
}

function back() {
  if (at.step > 0) go(at.slide, at.step - 1);
  else if (at.slide > 0) go(at.slide - 1, stepsIn(slides[at.slide - 1]));
}

function followAddress() {
  const asked = parseInt(location.hash.slice(1)) - 1;
  go(slides[asked] ? asked : 0);
}

function fit() {
  const width = innerWidth - (speaker?.offsetWidth ?? 0);
  const scale = Math.min(width / 1280, innerHeight / 720);
  const left = (width - 1280 * scale) / 2;
  const top = (innerHeight - 720 * scale) / 2;
  stage.style.transform = `translate(${left}px, ${top}px) scale(${scale})`;
}

function fullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

function toggleNotes() {
  speaker.hidden = !speaker.hidden;
  fit();
}

function openNotesWindow() {
  twin = window.open(`?notes${location.hash}`, "notes", "width=1100,height=620");
}

function startClock() {
  const began = Date.now();
  const tick = () => {
    const minutes = Math.floor((Date.now() - began) / 60000);
    byId("clock").textContent = `Minute ${minutes} (click to restart)`;
  };
  clearInterval(startClock.timer);
  startClock.timer = setInterval(tick, 1000);
  tick();
}

// A clicker sends Page Down and Page Up, or the arrows.
const KEYS = {
  PageDown: next, ArrowRight: next, ArrowDown: next, " ": next,
  PageUp: back, ArrowLeft: back, ArrowUp: back,
  Home: () => go(0),
  End: () => go(slides.length - 1),
  f: fullScreen,
  ...(speaker && { n: toggleNotes, p: openNotesWindow }),
};

function onKey(event) {
  const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  const pressesControl = event.key == " " && event.target.matches("button, summary");
  if (!action || pressesControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

// Enlarge a step player to fill its slide. Once clicked, it keeps every key but the clicker's.
function adopt(frame) {
  const enlarge = () => {
    const room = frame.parentElement;
    const scale = Math.min(room.offsetWidth / frame.offsetWidth, room.offsetHeight / frame.offsetHeight);
    frame.style.transform = `scale(${scale})`;
  };
  new ResizeObserver(enlarge).observe(frame);
  const forTheRoom = "<style>:root { font-size: 18px } #story p { min-height: 0 }</style>";
  frame.contentDocument.body.insertAdjacentHTML("beforeend", forTheRoom);
  const takeClicker = event => {
    if (!event.isTrusted || !/^(Page|ArrowLeft|ArrowRight)/.test(event.key)) return;
    event.stopPropagation();
    onKey(event);
  };
  frame.contentWindow.addEventListener("keydown", takeClicker, { capture: true });
}

byId("next").onclick = next;
byId("back").onclick = back;
byId("full").onclick = fullScreen;
if (speaker) {
  byId("toggle").onclick = toggleNotes;
  byId("second").onclick = openNotesWindow;
  byId("clock").onclick = startClock;
  speaker.hidden = location.search != "?notes";
}
// After a mouse click on a button, the space bar should still mean "next".
addEventListener("click", event => event.detail && event.target.closest("button")?.blur());
addEventListener("keydown", onKey);
addEventListener("resize", fit);
addEventListener("hashchange", followAddress);
addEventListener("load", () => document.querySelectorAll("iframe").forEach(adopt));
addEventListener("message", ({ source, data }) => {
  if (source != twin && source.opener != window) return;
  twin = source;
  if (slides[data?.slide]) show(data);
});
followAddress();
fit();
