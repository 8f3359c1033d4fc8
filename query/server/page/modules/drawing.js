// The server's SVG, taken apart so that it can be zoomed. Only the distances grow and
// shrink: labels keep their size, and those that have no room are hidden.

import { svgElement } from "./dom.js";

const LINE_HEIGHT = 14;

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

// A canvas measures text without laying out the page.
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(line) {
  ruler.font = `${line.getAttribute("font-weight") ?? ""} ${line.closest("[font-size]").getAttribute("font-size")}px ${line.ownerSVGElement.getAttribute("font-family")}`;
  return ruler.measureText(line.textContent).width;
}

export class Drawing {
  #lines;
  #halo = svgElement("circle", { class: "halo" });
  #ties = svgElement("path", { class: "ties" });

  constructor(text) {
    const source = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    const labels = source.querySelector("[data-labels]");
    this.legend = [...source.querySelectorAll("[data-key]")];
    this.foot = source.querySelector("[data-foot]").dataset.foot;
    this.dots = [...source.querySelectorAll("[data-dot]")].map((shape, i) => {
      const [x, y] = shape.getAttribute("transform").match(/-?\d+/g).map(Number);
      const [reach, hint, label] = [Number(shape.dataset.reach), shape.querySelector("title").textContent, labels.children[i]];
      const lines = [...label.querySelectorAll("text:not([data-inside])")];
      const widths = lines.map(widthOf);
      return {
        id: decodeURIComponent(shape.dataset.dot), leads: shape.dataset.leads === "true", x, y, reach, hint, shape, label,
        link: svgElement("a", { "aria-label": hint }, shape), lines, widths,
        labelWidth: Math.max(0, ...widths), labelHeight: LINE_HEIGHT * lines.length,
      };
    });
    this.#lines = svgElement("g", { "aria-hidden": "true" }, source.querySelector("[data-lines]"), this.#ties);
    labels.setAttribute("aria-hidden", "true");
    this.svg = svgElement("svg", { fill: source.getAttribute("fill"), "font-family": source.getAttribute("font-family"), role: "none" }, this.#lines, ...this.dots.map((dot) => dot.link), labels);
  }

  // mark makes one dot, or none, stand out with its lines. A line is known by its ends.
  mark(marked) {
    this.marked = marked;
    this.#halo.remove();
    this.#halo.setAttribute("r", (marked?.reach ?? 0) + 3);
    marked?.shape.append(this.#halo);
    const paths = marked ? [...this.svg.querySelectorAll("[data-lines] path")] : [];
    const lines = paths.flatMap((path) => path.getAttribute("d").split("M")).filter((line) => line.split("L").includes(`${marked.x} ${marked.y}`));
    this.#ties.setAttribute("d", lines.map((line) => `M${line}`).join(""));
  }

  place(camera) {
    const scale = Math.min(Math.max(camera.zoom, 0.85 * Math.sqrt(camera.zoom)), 1.3);
    this.#lines.setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.zoom} ${camera.zoom * camera.stretch})`);
    for (const dot of this.dots) {
      const [{ x, y }, radius] = [camera.project(dot), dot.reach * scale];
      const core = Math.min(radius, 7); // no label may cover this much of it
      dot.at = { x, y, radius, left: x - core, right: x + core, top: y - core, bottom: y + core };
      dot.shape.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
      dot.label.setAttribute("transform", `translate(${Math.round(x)} ${Math.round(y)})`); // text is sharper on whole pixels
    }
    this.#placeLabels(camera);
  }

  // placeLabels gives each dot its first line by turns, then its second, and so on. A line
  // may cover a dot that matters less than its own. The first dot and the marked one may cover any.
  #placeLabels({ width, height }) {
    const lines = this.dots.flatMap((dot) => dot.lines.map((line, i) => ({ dot, line, i, turn: dot === this.marked ? -1 : i })));
    const [taken, cut, leading] = [[], new Set(), this.dots.filter((dot) => dot.leads)];
    for (const { dot, line, i } of lines.sort((a, b) => a.turn - b.turn)) {
      const [{ x, y, radius }, half] = [dot.at, dot.widths[i] / 2 + 2];
      const [middle, top] = [Math.max(half, Math.min(x, width - half)), y + radius + i * LINE_HEIGHT + 1];
      const box = { left: middle - half, right: middle + half, top, bottom: top + LINE_HEIGHT - 1 };
      const avoided = dot === this.marked || (dot === this.dots[0] && i === 0) ? [] : dot.leads ? leading : this.dots;
      const inFrame = x > 0 && x < width && y > 0 && box.bottom < height;
      if (!inFrame || taken.some((other) => overlap(box, other)) || avoided.some((other) => overlap(box, other.at))) cut.add(dot);
      line.setAttribute("display", cut.has(dot) ? "none" : "inline");
      if (cut.has(dot)) continue;
      taken.push(box);
      line.setAttribute("x", Math.round(middle - x));
      line.setAttribute("y", Math.round(top - y) + LINE_HEIGHT - 3);
    }
  }

  // nearest returns the dot that a finger at a place of the frame would mean, if any.
  nearest({ x, y }) {
    const REACH = 22;
    const gap = (dot) => Math.hypot(dot.at.x - x, dot.at.y - y) - dot.at.radius;
    const dot = this.dots.reduce((best, other) => (gap(other) < gap(best) ? other : best));
    return gap(dot) < REACH ? dot : undefined;
  }
}
