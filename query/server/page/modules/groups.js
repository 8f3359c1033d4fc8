// A cluster or a peak as an entry of a list.

import { element, isolated, item, small } from "./dom.js";
import { keyCount, named, nameOf, number } from "./words.js";

export const NAMES_A_GROUP = 3;

// groupItem links to a group, and names its first key-members and what its members share.
export function groupItem({ href, current, title, about, group, names, shared = [] }) {
  const first = (group.key_members ?? []).slice(0, NAMES_A_GROUP);
  const others = keyCount(group) - first.length;
  return item(element("a", { href, "aria-current": current && "true" },
    element("span", {}, element("b", {}, title), " ", small(about)), " ",
    element("span", {},
      ...first.flatMap((id, i) => [i > 0 && ", ", isolated(nameOf(named(id, names)))]),
      others > 0 && small(` and\u00a0${number(others)}\u00a0more`),
      first.length === 0 && small("No key-members are left.")), " ",
    shared.length > 0 && element("span", {}, ...shared.flatMap((text) => [element("small", { class: "tag" }, isolated(text)), " "]))));
}
