// The speaker's notes: beside the slide, or in a second window that keeps in step with the first.
const speaker = byId("speaker");
const isNotesWindow = location.search == "?notes";
const MISSES = 3; // calls that may go unanswered before the notes say that they are apart
let twin = isNotesWindow ? window.opener : null;
let unanswered = 0;
let movedAt = isNotesWindow ? 0 : Date.now(); // the windows agree on whichever move came last

// A page that was opened from a file has no origin to name.
const tell = () => twin?.postMessage({ at, movedAt }, "*");

// The notes call every second, because slides that are reloaded forget their second window.
function call() {
  byId("apart").hidden = Boolean(twin) && ++unanswered <= MISSES;
  if (!byId("apart").hidden) movedAt = 0; // when they meet again, the projector stays where it is
  tell();
}

function hear({ source, data }) {
  const fromTwin = isNotesWindow ? source == twin : source?.opener == window;
  if (!fromTwin || !slides[data?.at?.slide]) return;
  twin = source;
  unanswered = 0;
  byId("apart").hidden = true;
  if (data.movedAt > movedAt) {
    movedAt = data.movedAt;
    show(data.at);
  }
  if (!isNotesWindow) tell();
}

function moved() {
  if (!byId("apart").hidden) return;
  movedAt = Math.max(Date.now(), movedAt + 1);
  tell();
}

function openNotesWindow() {
  if (twin && !twin.closed) twin.focus();
  else twin = window.open(`?notes${location.hash}`, "_blank", "width=1100,height=620");
}

function showNotes() {
  byId("said").innerHTML = slides[at.slide].querySelector(".notes").innerHTML;
}

function toggleNotes() {
  speaker.hidden = !speaker.hidden;
  fit();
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

byId("clock").onclick = startClock;
addEventListener("shown", showNotes);
addEventListener("moved", moved);
addEventListener("message", hear);
showNotes();
if (isNotesWindow) {
  for (const control of document.querySelectorAll("#toggle, #second, nav a")) control.remove();
  toggleNotes();
  setInterval(call, 1000);
  call();
} else {
  KEYS.n = byId("toggle").onclick = toggleNotes;
  KEYS.p = byId("second").onclick = openNotesWindow;
}
