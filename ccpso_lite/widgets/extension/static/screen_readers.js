// JupyterLab ignores a figure's alt text, and ipywidgets gives its sliders no names.

// Each notebook's PNG renderer takes the alt text from the output's metadata.
export function describeFigures(panel) {
  const { rendermime } = panel.content;
  const plain = rendermime.getFactory("image/png");
  function createRenderer(options) {
    const renderer = plain.createRenderer(options);
    const render = renderer.render.bind(renderer);
    renderer.render = async output => {
      await render(output);
      const alt = output.metadata["image/png"]?.alt ?? "A figure that this cell drew.";
      renderer.node.querySelector("img").alt = alt;
    };
    return renderer;
  }
  rendermime.addFactory({ ...plain, mimeTypes: ["image/png"], createRenderer });
}

function labelWidgets(output) {
  for (const slider of output.querySelectorAll(".widget-slider")) {
    const name = slider.querySelector(".widget-label").textContent || "slider";
    const readout = slider.querySelector(".widget-readout");
    readout.role = "textbox";
    readout.ariaLabel = `${name}, as text`;
    for (const grip of slider.querySelectorAll(".noUi-handle")) {
      grip.ariaLabel = name;
      // A slider over a list would otherwise be read out as a position in the list.
      if (grip.ariaValueText !== readout.textContent) grip.ariaValueText = readout.textContent;
    }
  }
  for (const player of output.querySelectorAll(".widget-play")) {
    const names = ["Play or pause", "Stop", "Repeat"];
    player.querySelectorAll("button").forEach((button, i) => (button.ariaLabel = names[i]));
  }
  // An image widget has no alt text, so a panel sends it as the tooltip.
  for (const image of output.querySelectorAll("img.widget-image[title]")) {
    image.alt = image.title;
    image.removeAttribute("title");
  }
}

export function watchWidgets(panel) {
  const observer = new MutationObserver(changes => {
    const outputs = changes.map(({ target }) => target.closest(".jp-OutputArea"));
    for (const output of new Set(outputs)) if (output) labelWidgets(output);
  });
  const attributeFilter = ["title", "aria-valuetext"];
  observer.observe(panel.node, { subtree: true, childList: true, attributeFilter });
  panel.disposed.connect(() => observer.disconnect());
}
