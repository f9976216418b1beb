// Figures with sliders, drawn as SVG from the curves that paperlib/supplement/_explorers.py
// computes. The site loads this file, and a notebook carries it in its output.
"use strict";

(() => {
  const MARGIN = { left: 62, right: 16, top: 10, bottom: 42 };

  function add(parent, tag, attributes = {}, text = "") {
    const drawing = tag === "svg" || parent instanceof SVGElement;
    const child = drawing
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
    child.textContent = text;
    return parent.appendChild(child);
  }

  function drawPanel(parent, panel, degrees, frame, height) {
    const width = parent.clientWidth;
    const [low, high] = panel.decades;
    const across = width - MARGIN.left - MARGIN.right;
    const up = height - MARGIN.top - MARGIN.bottom;
    if (across <= 0) return; // the figure is hidden
    const x = (angle) => (across * (angle - degrees[0])) / (180 - degrees[0]);
    const y = (decade) => (up * (high - decade)) / (high - low);

    const label = `${panel.label} against angle`;
    const svg = add(parent, "svg", { width, height, role: "img", "aria-label": label });
    const axes = add(svg, "g", { transform: `translate(${MARGIN.left} ${MARGIN.top})` });
    for (let angle = 30; angle <= 180; angle += 30) {
      add(axes, "path", { class: "grid", d: `M${x(angle)} 0V${up}` });
      add(axes, "text", { x: x(angle), y: up + 17 }, angle);
    }
    for (let decade = low; decade <= high; decade += high - low > 8 ? 4 : 2) {
      add(axes, "path", { class: "grid", d: `M0 ${y(decade)}H${across}` });
      const tick = add(axes, "text", { x: -20, y: y(decade) + 5 }, "10");
      add(tick, "tspan", { dy: -5, "font-size": "75%" }, String(decade).replace("-", "−"));
    }
    add(axes, "text", { x: across / 2, y: up + 36 }, "scattering angle θ (degrees)");
    add(axes, "text", { transform: `translate(-48 ${up / 2}) rotate(-90)` }, panel.label);

    const clipped = add(axes, "svg", { width: across, height: up });
    for (const { style, frames } of panel.curves) {
      const points = frames[frame % frames.length].map((value, i) => [x(degrees[i]), y(value)]);
      add(clipped, "polyline", { class: style, points: points.join(" ") });
    }
  }

  function build(box) {
    const { degrees, sliders, panels } = JSON.parse(box.dataset.explorer);
    delete box.dataset.explorer;
    box.replaceChildren();
    const controls = sliders.map(({ label, values, start }) => {
      const row = add(box, "label");
      add(row, "span", {}, label);
      const input = add(row, "input", { type: "range", max: values.length - 1, value: start });
      input.dataset.lmSuppressShortcuts = true; // or JupyterLab would take the arrow keys
      return { input, values, readout: add(row, "output") };
    });
    const legend = add(box, "div", { class: "legend" });
    for (const { style, label } of panels[0].curves) {
      const entry = add(legend, "span");
      const sample = add(entry, "svg", { width: 36, height: 10, "aria-hidden": true });
      add(sample, "path", { class: style, d: "M0 5H30" });
      entry.append(label);
    }
    const plots = add(box, "div", { class: "plots" });

    function update() {
      let frame = 0;
      for (const { input, values, readout } of controls) {
        frame = frame * values.length + input.valueAsNumber;
        readout.textContent = values[input.value];
        input.setAttribute("aria-valuetext", values[input.value]);
      }
      plots.replaceChildren();
      const height = panels.length > 1 ? 230 : 340;
      for (const panel of panels) drawPanel(plots, panel, degrees, frame, height);
    }
    box.addEventListener("input", update);
    update();
    // Not the window's "resize": the column also changes its width as the sidebar slides.
    new ResizeObserver(update).observe(plots);
  }

  const start = () => document.querySelectorAll("[data-explorer]").forEach(build);
  if (document.readyState === "complete") start();
  else window.addEventListener("load", start);
})();
