// Elements and words. Ids and names enter the document only as text nodes,
// never as markup.

export const $ = (id) => document.getElementById(id);
export const number = (n) => n.toLocaleString("en");
export const count = (n, thing) => `${number(n)} ${thing}${n === 1 ? "" : "s"}`;

export function element(tag, properties, ...children) {
  const e = Object.assign(document.createElement(tag), properties);
  e.append(...children);
  return e;
}

export const item = (...children) => element("li", {}, ...children);

// visible spells out the characters that would hide or reorder text.
export const visible = (text) =>
  text.replace(/(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (c) => `\\u${c.codePointAt(0).toString(16).padStart(4, "0")}`);

export const sentence = (text) => visible(text[0].toUpperCase() + text.slice(1)).replace(/\.?$/, ".");

export const named = (id, names) => ({ id, name: names && Object.hasOwn(names, id) ? names[id] : "" });

export function label({ id, name }) {
  const text = element("bdi", {}, visible(name || id));
  return name && name !== id ? [text, " ", element("small", {}, element("bdi", {}, visible(id)))] : [text];
}

export const nodeLink = (node, href) => element("a", { href }, ...label(node));

// bar returns a bar whose length is a share from 0 to 1.
export function bar(share) {
  const e = element("span", { className: "bar" });
  e.style.setProperty("--share", share);
  return e;
}

// figures returns the cards of a <dl>, from rows of a name, a number and its meaning.
export const figures = (rows) =>
  rows.filter(([, value]) => value !== undefined).map(([name, value, meaning]) =>
    element("div", { className: "panel" }, element("dt", {}, name), element("dd", {}, number(value)), element("dd", {}, meaning)));

// fill sets a list's content, and makes its links one stop for the Tab key. The
// arrow keys, Home and End move among them.
export function fill(list, children) {
  list.replaceChildren(...children);
  const links = [...list.querySelectorAll("a")];
  const stopAt = (link) => links.forEach((other) => (other.tabIndex = other === link ? 0 : -1));
  stopAt(list.querySelector("[aria-current]") ?? links[0]);
  list.onkeydown = (event) => {
    const i = links.indexOf(event.target);
    const next = links[{ ArrowRight: i + 1, ArrowDown: i + 1, ArrowLeft: i - 1, ArrowUp: i - 1, Home: 0, End: links.length - 1 }[event.key]];
    if (!next || event.altKey || event.metaKey) return;
    event.preventDefault();
    stopAt(next);
    next.focus();
  };
}

// show makes one section visible, and tells a screen reader about it.
export function show(view, announcement = "") {
  for (const section of document.querySelectorAll(".view")) section.hidden = section.id !== view;
  $("status").textContent = announcement;
}
