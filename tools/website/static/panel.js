// A panel's sliders choose among pictures that were drawn when the book was built.
function startPanel(panel) {
  const pictures = JSON.parse(panel.querySelector("script").textContent);
  const inputs = [...panel.querySelectorAll("[data-stops]")];
  const stops = inputs.map(input => JSON.parse(input.dataset.stops));
  const [image, source, notice] = ["img", "source", ".notice"].map(s => panel.querySelector(s));
  const phone = matchMedia(source.media);
  const fetched = new Map();

  const places = () => inputs.map(input => Number(input.value));
  const pictureAt = at => pictures[at.reduce((sum, place, i) => sum * stops[i].length + place, 0)];
  const address = ([name]) => new URL(name, image.src).href;

  function fetchPicture(picture) {
    const url = address(phone.matches ? picture.phone : picture.wide);
    if (!fetched.has(url)) fetched.set(url, Object.assign(new Image(), { src: url }));
    fetched.get(url).onerror = () => fetched.delete(url);
  }

  // Whatever one slider can reach from here is fetched before it is asked for.
  function fetchNeighbours() {
    stops.forEach((own, i) => own.forEach((_, place) => {
      const picture = pictureAt(Object.assign(places(), { [i]: place }));
      if (picture) fetchPicture(picture);
    }));
  }

  function nameSettings() {
    inputs.forEach((input, i) => {
      if (input.type !== "range") return;
      input.closest("label").querySelector("b").textContent = stops[i][input.value];
      input.setAttribute("aria-valuetext", stops[i][input.value]);
    });
  }

  function say(words) {
    notice.textContent = words;
    image.style.visibility = words ? "hidden" : "";
  }

  function show() {
    const picture = pictureAt(places());
    nameSettings();
    say(picture ? "" : "This setting needs the real data. Run the panel to see it.");
    if (!picture) return;
    [, source.width, source.height] = picture.phone;
    [, image.width, image.height] = picture.wide;
    source.srcset = address(picture.phone);
    image.src = address(picture.wide);
    image.alt = picture.alt;
    panel.classList.toggle("waiting", !image.complete);
    fetchNeighbours();
  }

  image.addEventListener("load", () => panel.classList.remove("waiting"));
  image.addEventListener("error", () => say("This picture did not arrive. Move a slider to try again."));
  panel.addEventListener("input", show);
  const watcher = new IntersectionObserver(
    entries => entries.some(entry => entry.isIntersecting) && fetchNeighbours(),
    { rootMargin: "300px" },
  );
  addEventListener("load", () => watcher.observe(panel));
  nameSettings();
  panel.querySelector(".controls").hidden = false;
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".panel").forEach(startPanel);
});
