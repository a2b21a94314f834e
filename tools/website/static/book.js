// On a narrow screen, a tap shows a figure that has no phone picture at full size.
document.addEventListener("click", event => {
  event.target.closest(".picture.wide")?.classList.toggle("enlarged");
});

// A cell that holds a sentence or a long name keeps a readable width, and its table scrolls instead.
document.addEventListener("DOMContentLoaded", () => {
  for (const cell of document.querySelectorAll("table.table td")) {
    cell.classList.toggle("wordy", cell.textContent.length > 24);
  }
});

// A table that is wider than the page says so, and fades at the edge where there is more.
document.addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll(".pst-scrollable-table-container, .text_html")) {
    const table = box.querySelector("table");
    if (!table) continue;
    const hint = Object.assign(document.createElement("p"), { className: "scroll-hint" });
    hint.textContent = "Scroll sideways for the rest of this table →";
    box.before(hint);
    const update = () => {
      hint.hidden = box.scrollWidth <= box.clientWidth + 1;
      box.classList.toggle("has-more", box.scrollLeft + box.clientWidth < box.scrollWidth - 1);
      if (!hint.hidden) box.tabIndex = 0;
    };
    box.addEventListener("scroll", update);
    const watcher = new ResizeObserver(update);
    [box, table].forEach(part => watcher.observe(part));
  }
});

// The theme labels its search button with less than the button shows, which confuses voice control.
document.addEventListener("DOMContentLoaded", () => {
  for (const button of document.querySelectorAll(".search-button-field")) {
    button.removeAttribute("aria-label");
  }
});
