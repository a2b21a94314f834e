// Draws the front page's race from RACE, the stored runs. Every sentence comes from those runs.
(() => {
  const part = name => document.getElementById(`race-${name}`);
  const [k, c, picture] = ["k", "c", "picture"].map(part);
  const NAMES = { sv: "SV", cv: "CV" };
  const MEANINGS = { sv: "SV: only yes or no", cv: "CV: graded opinions" };
  const LAST = RACE.moments.at(-1);
  const RUN_MS = 4000;
  const REST_MS = 3000;
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let iteration = LAST;
  let animation = null;
  let now; // the setting on show: the picture and the words both come from it

  const percent = value => 100 * RACE.unit * value;
  const atThisK = () => RACE.settings.filter(one => one.k === now.k);
  const pullName = pull => (pull === "varying" ? "varying c" : `c = ${pull}`);

  function tag(name, attributes, inside = "") {
    const pairs = Object.entries(attributes).map(([key, value]) => `${key}="${value}"`);
    return `<${name} ${pairs.join(" ")}>${inside}</${name}>`;
  }

  function text(x, y, words, anchor = "start") {
    return tag("text", { x, y, "text-anchor": anchor }, words);
  }

  // The picture

  function ticks(low, high) {
    const power = 10 ** Math.floor(Math.log10((high - low) / 5));
    const step = [1, 2, 5, 10].map(m => m * power).find(size => (high - low) / size <= 6);
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    const found = [];
    for (let i = Math.ceil(low / step); i * step <= high; i++) {
      found.push((i * step).toFixed(decimals));
    }
    return found;
  }

  // One scale serves every c at this K, so that moving c moves only the swarms.
  function frame() {
    const width = picture.clientWidth;
    const column = width < 500 ? 30 : 52;
    const [left, right] = [40, width - 2 * column - 14];
    const [top, bottom] = [44, picture.clientHeight - 34];
    const runs = atThisK().flatMap(one => [one.sv, one.cv]);
    const values = runs.flatMap(one => [...one.ends, ...one.quartiles.flat()]).map(percent);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const X = t => left + (right - left) * t / LAST;
    const Y = value => bottom - 6 - (bottom - top - 10) * (value - low) / (high - low);
    return { width, column, left, top, bottom, low, high, X, Y };
  }

  function axes({ width, column, left, top, bottom, low, high, X, Y }) {
    const parts = [text(0, top - 8, "best portfolio so far (utility, % a week)")];
    for (const tick of ticks(low, high)) {
      parts.push(tag("path", { class: "grid", d: `M${left} ${Y(tick)}H${width}` }));
      parts.push(text(left - 6, Y(tick) + 4, tick.replace("-", "−"), "end"));
    }
    for (let t = 0; t <= LAST; t += 20) parts.push(text(X(t), bottom + 14, t, "middle"));
    parts.push(text(X(LAST / 2), bottom + 30, "rounds of search", "middle"));
    parts.push(text(width - column, bottom + 30, "each run", "middle"));
    return parts.join("");
  }

  // A stored curve's points, as far as the race has come.
  function soFar(curve, { X, Y }) {
    const points = RACE.moments.map((t, i) => [X(t), Y(percent(curve[i]))]);
    const next = RACE.moments.findIndex(t => t > iteration);
    if (next < 0) return points;
    const [from, to] = RACE.moments.slice(next - 1, next + 1);
    const share = (iteration - from) / (to - from);
    const height = (1 - share) * points[next - 1][1] + share * points[next][1];
    return [...points.slice(0, next), [X(iteration), height]];
  }

  function swarm(name, side, box) {
    const { quartiles, ends } = now[name];
    const [lower, median, upper] = quartiles.map(curve => soFar(curve, box));
    const [cx, cy] = median.at(-1);
    const centre = box.width - box.column * (1.5 - side);
    const dots = ends.map((end, i) => tag("circle", {
      class: "end",
      cx: centre + 0.7 * box.column * (i / (ends.length - 1) - 0.5),
      cy: box.Y(percent(end)),
      r: 2,
    }));
    return tag("g", { class: name }, [
      tag("polygon", { points: [...lower, ...upper.reverse()].join(" ") }),
      tag("polyline", { points: median.join(" ") }),
      tag("circle", { class: "front", cx, cy, r: 5 }),
      ...(iteration === LAST ? dots : []),
      text(centre, box.bottom + 14, NAMES[name], "middle"),
      text(Math.min(170, box.width * 0.48) * side, 14, MEANINGS[name]),
    ].join(""));
  }

  function draw() {
    const box = frame();
    picture.innerHTML = axes(box) + swarm("sv", 0, box) + swarm("cv", 1, box);
  }

  // The movement

  // Go on from where the race is, or start again if it is over.
  function play() {
    cancelAnimationFrame(animation);
    const alreadyRun = RUN_MS * Math.sqrt(iteration % LAST / LAST);
    let started;
    animation = requestAnimationFrame(function step(time) {
      started ??= time - alreadyRun;
      const share = Math.min((time - started) % (RUN_MS + REST_MS) / RUN_MS, 1);
      const reached = LAST * share ** 2; // slowly at first, where most of the change is
      if (reached !== iteration) {
        iteration = reached;
        draw();
      }
      animation = requestAnimationFrame(step);
    });
    part("play").textContent = "Pause";
  }

  function pause() {
    cancelAnimationFrame(animation);
    animation = null;
    part("play").textContent = "Play";
  }

  function finish() {
    pause();
    iteration = LAST;
    show();
  }

  // The words

  function verdict({ winner, winRate }) {
    const [ahead, behind, rate] = winner === "sv" ? ["SV", "CV", 1 - winRate] : ["CV", "SV", winRate];
    const share = rate > 0.995 && rate < 1 ? "over 99" : Math.round(100 * rate);
    const result = winner
      ? `<b class="${winner}">${ahead} wins here.</b>`
      : "<b>These runs cannot settle it.</b>";
    return `${result} Pair their runs at random: after ${LAST} rounds, ${ahead} beats ${behind} in ${share}% of the pairs.`;
  }

  // The fixed pull at this K at which the other swarm wins. Of several, the one nearest 1.
  function flipped() {
    const others = atThisK().filter(one => one.winner && one.winner !== now.winner);
    const fixed = others.filter(one => one.c !== "varying");
    return fixed.sort((a, b) => Math.abs(a.c - 1) - Math.abs(b.c - 1))[0];
  }

  function nudge(other) {
    if (now.c === "varying") return `Now try ${pullName(other.c)} →`;
    return `Now ${other.c < now.c ? "weaken" : "strengthen"} the pull →`;
  }

  function show() {
    now = RACE.settings.find(one => one.k === RACE.ks[k.value] && one.c === RACE.cs[c.value]);
    const other = flipped();
    part("k-value").textContent = k.ariaValueText = now.k;
    part("c-value").textContent = c.ariaValueText = pullName(now.c);
    part("verdict").innerHTML = verdict(now);
    part("nudge").style.visibility = other ? "visible" : "hidden";
    if (other) part("nudge").textContent = nudge(other);
    part("varying").hidden = now.c !== "varying";
    draw();
  }

  part("nudge").onclick = () => {
    c.value = RACE.cs.indexOf(flipped().c);
    iteration = LAST;
    show();
    if (animation) play();
  };
  part("play").onclick = () => (animation ? pause() : play());
  calm.onchange = finish;

  const count = winner => RACE.settings.filter(one => one.winner === winner).length;
  part("method").textContent = `SV (sparse velocity) keeps only a yes or a no for each stock after
    every move. CV (continuous velocity) keeps a graded opinion. Each ran
    ${RACE.settings[0].sv.ends.length} times at each setting, with 100 particles, on the course's
    generated practice market. Lines are medians, bands hold the middle half of the runs, and each
    dot is where one run ended. A tie counts as half a win. A winner is named by the Mann–Whitney
    test at 5%, with Holm's correction for all ${RACE.settings.length} settings (lesson 06): CV at
    ${count("cv")} of them, SV at ${count("sv")}, and neither at ${count(null)}.`;

  Object.assign(k, { max: RACE.ks.length - 1, value: RACE.ks.indexOf(10), oninput: finish });
  Object.assign(c, { max: RACE.cs.length - 1, value: RACE.cs.indexOf(1.5), oninput: finish });
  new ResizeObserver(draw).observe(part("picture").parentElement);
  // After Back, the browser puts the sliders where they were, and sends no input event.
  addEventListener("pageshow", () => setTimeout(show));
  finish();
  if (!calm.matches) play();
})();
