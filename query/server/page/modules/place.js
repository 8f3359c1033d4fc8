// Moving between addresses, with the scroll and the focus where the user expects them.

import { $ } from "./dom.js";

let load;
let entry; // names the present entry of the history

// mark describes an element, so that find can return it, or its like in a list that was made again.
function mark(e) {
  const holder = e?.closest("[id]");
  return holder && { id: holder.id, place: [...holder.querySelectorAll("a")].indexOf(e) };
}

function find(marked) {
  const holder = marked && $(marked.id);
  const e = holder && (marked.place < 0 ? holder : holder.querySelectorAll("a")[marked.place]);
  return e?.checkVisibility() ? e : null;
}

const focusHeading = () => [$("problem-title"), $("subject-title"), $("overview-title")].find((e) => e.checkVisibility())?.focus({ preventScroll: true });

function remember(focused = document.activeElement) {
  const lists = [...document.querySelectorAll(".groups, .rows")].map((list) => [list.id, list.scrollTop]);
  sessionStorage.setItem(`place ${entry}`, JSON.stringify({ top: scrollY, focus: mark(focused), lists }));
}

// enter loads the present entry, and returns to its place if it has been left before.
async function enter() {
  entry = history.state ?? String(Math.random());
  history.replaceState(entry, "");
  const place = JSON.parse(sessionStorage.getItem(`place ${entry}`));
  if (!(await load()) || !place) return;
  for (const [id, top] of place.lists) $(id).scrollTop = top;
  scrollTo(0, place.top);
  find(place.focus)?.focus({ preventScroll: true });
}

function move(address, from) {
  document.body.style.minHeight = "";
  if (new URL(address, location).search === location.search) return;
  remember(from);
  history.pushState((entry = String(Math.random())), "", address === "?" ? location.pathname : address);
}

// go opens another view, from its top. The focus goes to its heading, unless a control is to keep it.
export async function go(address, { from, keepFocus = false } = {}) {
  move(address, from);
  if (!(await load())) return;
  scrollTo(0, 0);
  if (!keepFocus && $("login").hidden) focusHeading();
}

// stay changes the present view. The control that did it keeps the focus, and its place on the screen.
export async function stay(address, control, { replace = false } = {}) {
  const [marked, height] = [mark(control), document.body.offsetHeight];
  if (replace) correct(address);
  else move(address, control);
  document.body.style.minHeight = `${height}px`; // so that a shorter view cannot pull the page down
  const [top, scrolled] = [control.getBoundingClientRect().top, scrollY];
  if (!(await load())) return;
  const found = find(marked);
  if (!found) return focusHeading();
  if (scrolled > 0) scrollBy(0, found.getBoundingClientRect().top - top);
  if (document.activeElement === document.body) found.focus({ preventScroll: true });
}

// correct rewrites the address of the present view.
export const correct = (address) => history.replaceState(entry, "", address);

export const reload = () => load();

// watchAddress calls loadView now, and whenever the address has changed.
export function watchAddress(loadView) {
  load = loadView;
  history.scrollRestoration = "manual";
  addEventListener("pagehide", () => remember());
  addEventListener("popstate", () => {
    remember();
    enter();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="?"]');
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (link.ariaDisabled) return;
    if (link.closest("[data-stay]")) stay(link.getAttribute("href"), link);
    else go(link.getAttribute("href"), { from: link });
  });
  enter();
}
