// Shows one slide at a time. A slide may take several clicks: each is a "step".
const byId = id => document.getElementById(id);
const stage = byId("stage");
const slides = [...document.querySelectorAll(".slide")];
let at = { slide: 0, step: 0, particle: 0 }; // the particle is the one that a step player follows

function stepsIn(slide) {
  const answers = slide.querySelector(".reveal, details") ? 1 : 0;
  return answers + Number(slide.dataset.playerSteps ?? 0);
}

// A step player's moment is its slide's step.
function showInPlayer(frame) {
  const player = frame.contentWindow;
  if (!player.show) return; // it has not loaded yet
  const [time, who] = ["time", "who"].map(id => player.document.getElementById(id));
  if (!slides[at.slide].contains(frame)) return player.pause();
  if (time.value == at.step && who.value == at.particle) return;
  who.value = at.particle;
  player.show(at.step);
}

function show(place) {
  const slide = slides[place.slide];
  if (place.slide != at.slide && document.activeElement.closest(".slide")) {
    document.activeElement.blur(); // or the keys would stay with a player that is out of sight
    window.focus();
  }
  at = place;
  slides.forEach(other => other.hidden = other != slide);
  slide.querySelectorAll(".reveal").forEach(part => part.classList.toggle("waiting", !at.step));
  slide.querySelectorAll("details").forEach(option => option.open = at.step > 0);
  document.querySelectorAll("iframe").forEach(showInPlayer);
  byId("place").textContent = `${at.slide + 1} / ${slides.length}`;
  history.replaceState(null, "", `#${at.slide + 1}`);
  dispatchEvent(new Event("shown"));
}

function go(slide, step = 0, particle = at.particle) {
  if (!slides[slide]) return;
  show({ slide, step, particle });
  dispatchEvent(new Event("moved"));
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
  const width = innerWidth - (byId("speaker")?.offsetWidth ?? 0);
  const scale = Math.min(width / 1280, innerHeight / 720);
  const left = (width - 1280 * scale) / 2;
  const top = (innerHeight - 720 * scale) / 2;
  stage.style.transform = `translate(${left}px, ${top}px) scale(${scale})`;
}

function fullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

// A clicker sends Page Down and Page Up, or the arrows.
const KEYS = {
  PageDown: next, ArrowRight: next, ArrowDown: next, " ": next,
  PageUp: back, ArrowLeft: back, ArrowUp: back,
  Home: () => go(0),
  End: () => go(slides.length - 1),
  f: fullScreen,
};

function onKey(event) {
  const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  const pressesControl = event.key == " " && event.target.matches("button");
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

  // The player's own controls move the slides, and so the other window too.
  frame.contentWindow.addEventListener("shown", () => {
    const [step, particle] = ["time", "who"].map(id => +frame.contentDocument.getElementById(id).value);
    const moved = step != at.step || particle != at.particle;
    if (moved && slides[at.slide].contains(frame)) go(at.slide, step, particle);
  });
  showInPlayer(frame);
}

byId("next").onclick = next;
byId("back").onclick = back;
byId("full").onclick = fullScreen;
// After a mouse click on a button or an answer, the space bar should still mean "next".
addEventListener("click", event => event.detail && event.target.closest("button, summary")?.blur());
addEventListener("keydown", onKey);
addEventListener("resize", fit);
addEventListener("hashchange", followAddress);
addEventListener("load", () => document.querySelectorAll("iframe").forEach(adopt));
followAddress();
fit();
