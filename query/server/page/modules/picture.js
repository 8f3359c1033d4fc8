// The server's picture, fitted to the page, with each node a link.

import { searchFor } from "./address.js";
import { $, element, fill, item } from "./dom.js";

const HINT = "Point at a node to see who it is, and click to search for it.";
const TOUCH_HINT = "Tap a node to see who it is, and again to search for it.";
const MARGIN = 8;

function svgElement(tag, attributes, ...children) {
  const e = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) e.setAttribute(name, value);
  e.append(...children);
  return e;
}

// showPicture keeps the drawing alone. The page has a heading of its own, and
// sets the legend as text, which stays legible however small the drawing is.
export function showPicture(text) {
  const source = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const drawing = source.querySelector("[data-drawing]");
  for (const node of drawing.querySelectorAll("[data-node]")) {
    const title = node.querySelector("title");
    const link = svgElement("a", { href: searchFor([decodeURIComponent(node.dataset.node)]), "aria-label": title.textContent });
    node.prepend(svgElement("circle", { r: Math.max(7, Number(node.querySelector("circle").getAttribute("r")) + 4), class: "halo" }));
    node.replaceWith(link);
    link.append(node);
  }
  drawing.removeAttribute("transform");
  const svg = svgElement("svg", { fill: source.getAttribute("fill"), "font-family": source.getAttribute("font-family") }, drawing);
  fill($("picture"), [svg]);
  const { x, y, width, height } = drawing.getBBox();
  svg.setAttribute("viewBox", [x - MARGIN, y - MARGIN, width + 2 * MARGIN, height + 2 * MARGIN].join(" "));
  svg.style.setProperty("--natural", `${width + 2 * MARGIN}px`);

  $("legend").replaceChildren(...[...source.querySelectorAll("[data-legend]")].map((entry) =>
    item(svgElement("svg", { viewBox: "-8 -8 16 16", "aria-hidden": true }, entry.querySelector("circle")), entry.textContent)));
  $("left-out").textContent = source.querySelector("[data-left-out]")?.dataset.leftOut ?? "";
  identify(null);
}

// identify names a node below the picture.
function identify(link) {
  $("picture").querySelector(".picked")?.classList.remove("picked");
  link?.classList.add("picked");
  const hint = matchMedia("(pointer: coarse)").matches ? TOUCH_HINT : HINT;
  $("picked").replaceChildren(link ? element("b", {}, element("bdi", {}, link.getAttribute("aria-label"))) : hint);
}

// A finger cannot point without tapping, so its first tap only identifies a node.
// The tap itself moves the focus, so what was picked is noted as the finger lands.
let touch = null;

$("picture").onpointerover = (event) => event.pointerType !== "touch" && identify(event.target.closest("a"));
$("picture").addEventListener("focusin", (event) => identify(event.target.closest("a")));
$("picture").onpointerdown = (event) => {
  touch = event.pointerType === "touch" ? { picked: $("picture").querySelector(".picked") } : null;
};
$("picture").onclick = (event) => {
  const link = event.target.closest("a");
  if (touch && touch.picked !== link) {
    event.preventDefault();
    identify(link);
  }
  touch = null;
};

$("enlarge").onclick = () => {
  $("enlarge").ariaPressed = String($("picture").classList.toggle("enlarged"));
};
