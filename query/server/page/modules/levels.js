// The ladder of an answer's levels, from the tightest community to the widest.

import { address } from "./address.js";
import { $, bar, element, fill, item, small } from "./dom.js";
import { count, number, rule } from "./words.js";

export function showLevels({ levels = [], k, model, community_size: size }) {
  $("levels").hidden = levels.length === 0;
  if (levels.length === 0) return;
  $("rule").textContent = `The community around the key-members has ${count(size, "node")} at level ${number(k)}, where ${rule(model, k)}.` +
    (levels.length > 1 ? " It grows as its level falls." : "");
  const current = levels.findLast((level) => level.k >= k);
  fill($("ladder"), levels.map((level, i) => item(
    element("a", { href: address({ k: i > 0 && level.k, page: "" }), "aria-current": level === current && "true" },
      element("span", {}, `Level ${number(level.k)}`), bar(level.community_size / levels.at(-1).community_size), " ", small(count(level.community_size, "node"))),
  )));
  if (current === levels[0]) return;
  const [rung, ladder] = [$("ladder").querySelector("[aria-current]"), $("ladder")];
  if (rung && (rung.offsetTop < ladder.scrollTop || rung.offsetTop > ladder.scrollTop + ladder.clientHeight)) ladder.scrollTop = rung.offsetTop - ladder.clientHeight / 2;
}
