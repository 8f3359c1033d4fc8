// The key-members by rank, and the path to them.

import { searchFor } from "./address.js";
import { $, bar, element, fill, isolated, item, label, nodeLink, small } from "./dom.js";
import { color, isWalk } from "./request.js";
import { count, keyCount, named, nameOf, number, own, percent, rule, scopeName, visible } from "./words.js";

const MOST_LISTED = 300;

export function showRanking(result, info) {
  const { key_members: ids, names, scores, explanation: e } = result;
  const walked = isWalk(result.method);
  $("ranking-title").textContent = count(keyCount(result), "key-member");
  $("cohesion").textContent = [
    result.key_k && `Level ${number(result.key_k)}: among them, ${rule(result.model, result.key_k)}.`,
    e.density === 1 ? "Every pair is tied." : `Of their pairs, ${percent(e.density)} are tied${e.groups.length > 1 ? `, in ${count(e.groups.length, "separate part")}` : ""}.`,
    `They are ranked by ${walked ? "the walk's score" : `their triangles in the ${scopeName(result.scope)}`}.`,
  ].filter(Boolean).join(" ");
  fill($("ranks"), ids.slice(0, MOST_LISTED).map((id, i) => {
    const value = own(own(result.attributes, id), color(info));
    const score = walked ? scores[i].toPrecision(3) : number(scores[i]);
    const text = `${i + 1}. ${nameOf(named(id, names))}, ${walked ? `score ${score}` : count(scores[i], "triangle")}`;
    return item(element("a", { href: searchFor([id]), "aria-label": text, class: result.query?.includes(id) && "searched" },
      small(number(i + 1)), element("span", {}, ...label(named(id, names)), " ", value !== undefined && element("small", { class: "tag" }, isolated(visible(value)))),
      bar(scores[i] / (scores[0] || 1)), small(score)));
  }));
  const unlisted = keyCount(result) - Math.min(ids.length, MOST_LISTED);
  $("more").textContent = unlisted > 0 ? `And ${number(unlisted)} more, which the downloads list.` : "";
  showPaths(result);
}

function showPaths({ query, names, explanation }) {
  const paths = (query ?? []).map((id, i) => [id, explanation.paths[i] ?? []]).filter(([, path]) => path.length !== 1);
  $("route").hidden = paths.length === 0;
  fill($("paths"), paths.map(([id, path]) => {
    const start = isolated(nameOf(named(id, names)));
    if (path.length === 0) return item("No path was found from ", start, ".");
    return element("li", { class: "chips" }, start, ...path.slice(1).flatMap((next) => [" → ", nodeLink(named(next, names), searchFor([next]))]));
  }));
}
