// The links to the pages of a list, and a box to jump to any of them.

import { address, pageNumber } from "./address.js";
import { stamp } from "./dom.js";
import { stay } from "./place.js";
import { number } from "./words.js";

const toPage = (page) => address({ page: page > 1 && page });

// pager returns a function that shows the present page's place. It takes the number of
// pages or, if that is unknown, whether there is another.
export function pager(host) {
  host.classList.add("pager");
  host.dataset.stay = "";
  const parts = stamp("pager", host);
  parts.page.onchange = () => parts.page.reportValidity() && stay(toPage(parts.page.valueAsNumber), parts.page);
  let last = 1;

  // A link with nowhere to go stays a link, so that it keeps the focus.
  function aim() {
    const page = pageNumber();
    Object.assign(parts.previous, { href: toPage(Math.min(page - 1, last)), ariaDisabled: page > 1 ? null : "true" });
    Object.assign(parts.next, { href: toPage(page + 1), ariaDisabled: page < last ? null : "true" });
  }

  host.onclick = aim; // a click that comes before the last page has loaded turns one more
  return ({ pages, more }) => {
    last = pages ?? (more ? Infinity : pageNumber());
    host.hidden = pageNumber() === 1 && last <= 1;
    Object.assign(parts.page, { value: pageNumber(), max: pages ?? "" });
    parts.pages.textContent = pages ? `of ${number(pages)}` : "";
    aim();
  };
}
