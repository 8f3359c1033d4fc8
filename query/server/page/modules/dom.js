// Elements. Ids, names and values enter the document only as text, never as markup.

import { nameOf, visible } from "./words.js";

export const $ = (id) => document.getElementById(id);

function made(e, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined && value !== false) e.setAttribute(name, value);
  e.append(...children.filter(Boolean));
  return e;
}

// element leaves out attributes that are undefined or false, and children that are empty.
export const element = (tag, attributes, ...children) => made(document.createElement(tag), attributes, children);
export const svgElement = (tag, attributes, ...children) => made(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const item = (...children) => element("li", {}, ...children);
export const small = (...children) => element("small", {}, ...children);
export const isolated = (text) => element("bdi", {}, text);
export const option = (value, text = visible(value)) => element("option", { value }, text);

// label shows a node's name, and its id unless that only spells the name again.
export function label(node) {
  const letters = (text) => text.replace(/[-_ ]/g, " ");
  return [isolated(nameOf(node)), ...(node.name && letters(node.name) !== letters(node.id) ? [" ", small(isolated(visible(node.id)))] : [])];
}

export const nodeLink = (node, href) => element("a", { href }, ...label(node));

// removable returns a chip with a link that takes it away.
export const removable = (text, href) =>
  element("li", { class: "removable" }, isolated(text), element("a", { href, "aria-label": `Remove ${text}` }, "×"));

// bar returns a bar whose length is a share from 0 to 1.
export function bar(share) {
  const e = element("span", { class: "bar" });
  e.style.setProperty("--share", share);
  return e;
}

// stamp fills a host from a template, and returns its parts by name. Each gets an id.
export function stamp(template, host) {
  host.append($(template).content.cloneNode(true));
  return Object.fromEntries([...host.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, Object.assign(part, { id: `${host.id}-${part.dataset.part}` })]));
}

// fill sets a list's content, and makes its links one stop for the Tab key. The
// arrow keys, Home and End move among them.
export function fill(list, children) {
  list.replaceChildren(...children);
  const links = [...list.querySelectorAll("a")];
  const stopAt = (link) => links.forEach((other) => (other.tabIndex = other === link ? 0 : -1));
  stopAt(list.querySelector("[aria-current]") ?? links[0]);
  for (const link of links) link.onfocus = () => stopAt(link);
  list.onkeydown = (event) => {
    const i = links.indexOf(event.target);
    const next = links[{ ArrowRight: i + 1, ArrowDown: i + 1, ArrowLeft: i - 1, ArrowUp: i - 1, Home: 0, End: links.length - 1 }[event.key]];
    if (!next || event.altKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    next.focus();
  };
}

// showTabs points each tab at an address, and marks the current one.
export function showTabs(tabs, key, current, addressOf) {
  for (const tab of tabs.children) {
    tab.href = addressOf(tab.dataset[key]);
    tab.ariaCurrent = tab.dataset[key] === current ? "true" : null;
  }
}

// show makes one view visible, and tells a screen reader about it.
export function show(view, announcement = "") {
  for (const section of document.querySelectorAll(".view")) section.hidden = section.id !== view;
  $("status").textContent = announcement;
}
