// On a narrow screen, a tap shows a figure at full size, to be scrolled sideways.
document.addEventListener("click", event => {
  event.target.closest(".picture")?.classList.toggle("enlarged");
});

// A cell that holds a sentence or a long name keeps a readable width, and its table scrolls instead.
document.addEventListener("DOMContentLoaded", () => {
  for (const cell of document.querySelectorAll("table.table td")) {
    cell.classList.toggle("wordy", cell.textContent.length > 24);
  }
});

// The theme labels its search button with less than the button shows, which confuses voice control.
document.addEventListener("DOMContentLoaded", () => {
  for (const button of document.querySelectorAll(".search-button-field")) {
    button.removeAttribute("aria-label");
  }
});
