// A picture that pans and zooms, with its tools and its legend. Each dot is a link.

import { address } from "./address.js";
import { Camera } from "./camera.js";
import { element, fill, isolated, item, option, stamp, svgElement } from "./dom.js";
import { Drawing } from "./drawing.js";
import { watchGestures, ZOOM_STEP } from "./gestures.js";
import { go, stay } from "./place.js";
import { color, NO_COLOR, sample, SAMPLES, USUAL_SAMPLE } from "./request.js";

export class Viewer {
  #text;
  #drawing;
  #picked;

  // A click on a dot opens addressOf its id. With actionsOf, the first click only picks the
  // dot, and offers links that each have a text and an href.
  constructor(host, { addressOf, actionsOf }) {
    const parts = stamp("viewer", host);
    const camera = new Camera(parts.frame, () => this.#drawing.place(camera));
    Object.assign(this, { parts, camera, addressOf, actionsOf });
    parts.picked.hidden = !actionsOf;
    parts.in.onclick = () => camera.zoomBy(ZOOM_STEP);
    parts.out.onclick = () => camera.zoomBy(1 / ZOOM_STEP);
    parts.all.onclick = () => camera.showAll();
    parts.color.onchange = () => stay(address({ color: parts.color.value }), parts.color);
    parts.sample.replaceChildren(...SAMPLES.map((n) => option(n, `up to ${n}`)));
    parts.sample.onchange = () => stay(address({ sample: Number(parts.sample.value) !== USUAL_SAMPLE && parts.sample.value }), parts.sample);
    parts.frame.addEventListener("focusin", (event) => this.#pick(this.dots.find((dot) => dot.link === event.target)));
    watchGestures(parts.frame, camera, {
      onTap: (at) => this.#tap(this.#drawing.nearest(at)),
      onHover: (at) => {
        const dot = at && this.#drawing.nearest(at);
        parts.frame.classList.toggle("over-dot", Boolean(dot));
        this.#mark(dot ?? this.#picked);
      },
    });
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = parts.frame;
      if (this.#drawing && clientWidth > 0 && (clientWidth !== camera.width || clientHeight !== camera.height)) camera.open(this.dots);
    }).observe(parts.frame);
  }

  get dots() { return this.#drawing.dots; }

  // show leaves the camera alone if the picture is the one in view. With the number of
  // nodes that could be drawn, it offers larger and smaller samples.
  show(text, info, drawable = 0) {
    const { parts } = this;
    const attributes = info.attributes ?? [];
    parts.coloring.hidden = attributes.length === 0;
    parts.color.replaceChildren(option(NO_COLOR, "none"), ...attributes.map((a) => option(a.name)));
    parts.color.value = color(info) || NO_COLOR;
    parts.sampling.hidden = drawable <= SAMPLES[0];
    parts.sample.value = sample();
    if (text !== this.#text) this.#draw(text);
    for (const dot of this.dots) dot.link.setAttribute("href", this.addressOf(dot.id));
    this.#pick();
  }

  // point makes the dot of an id stand out, or none.
  point(id) {
    if (this.#drawing) this.#mark(this.dots.find((dot) => dot.id === id));
  }

  #draw(text) {
    const drawing = new Drawing(text);
    [this.#text, this.#drawing] = [text, drawing];
    this.camera.open(drawing.dots); // before it is in the page, which is then laid out once
    fill(this.parts.frame, [drawing.svg]);
    this.parts.legend.replaceChildren(...drawing.legend.flatMap((key) => {
      const [marker, text] = [key.querySelectorAll("circle, path"), isolated(key.textContent)];
      if (marker.length === 0) return [element("li", { class: "break", "aria-hidden": "true" }), item(element("b", {}, text))];
      return item(svgElement("svg", { viewBox: "-13 -13 26 26", "aria-hidden": "true" }, ...marker), text);
    }));
    this.parts.foot.textContent = drawing.foot;
  }

  #mark(dot) {
    if (dot === this.#drawing.marked) return;
    this.#drawing.mark(dot);
    this.#drawing.place(this.camera);
  }

  #tap(dot) {
    if (dot && (!this.actionsOf || dot === this.#picked)) go(this.addressOf(dot.id), { from: dot.link });
    else this.#pick(dot);
  }

  #pick(dot) {
    this.#mark((this.#picked = dot));
    if (dot) this.camera.reveal(dot);
    if (!this.actionsOf) return;
    const hint = `${matchMedia("(pointer: coarse)").matches ? "Tap" : "Click"} a node to see who it is. Drag to move the picture.`;
    this.parts.picked.replaceChildren(...(dot ? [
      element("b", {}, isolated(dot.hint)),
      ...this.actionsOf(dot.id).map(({ text, href }) => element("a", { class: "button", href }, text)),
    ] : [element("span", { class: "quiet" }, hint)]));
  }
}
