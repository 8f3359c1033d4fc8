// The view of one search: figures, picture, key-members, ladder and community.

import { address, asked, methodOf, request, searchFor, walks } from "./address.js";
import { NOT_EXACT } from "./api.js";
import { findPage, showCommunity } from "./community.js";
import { $, bar, count, element, figures, fill, item, label, named, nodeLink, number, sentence, show, visible } from "./dom.js";
import { showPicture } from "./picture.js";
import { showNoCommunity, showUnknown } from "./problems.js";
import { showQuery } from "./query.js";

const MOST_LISTED = 1000;

// The latest search and its build. Turning the community's pages does not repeat it.
let latest = {};

export async function showSearch(build) {
  const key = `${build.info.build_id} ${new URLSearchParams(request())}`;
  const turning = latest.key === key && latest.after !== String(asked().getAll("after"));
  const [result, svg] = turning
    ? latest.found
    : await Promise.all([findResult(build), build.text("key-members", [...request(), ["output", "svg"]])]);
  const page = result.community_size && !isWalk(result) ? await findPage(build) : undefined;
  latest = { key, found: [result, svg], after: String(asked().getAll("after")) };

  showQuery(result.query, result.names);
  if (result.status === "unknown_node") return showUnknown(result);
  if (result.status === "no_community") return showNoCommunity(result);
  // The picture and the ladder measure themselves, so they must be in view.
  show("answer", `${count(keyCount(result), "key-member")}${isWalk(result) ? ", approximate" : ""}.`);
  showCaveats(result);
  showFigures(result);
  showPicture(svg);
  showMembers(result);
  showLadder(result);
  showPaths(result);
  showCommunity(page, result);
  $("copy").textContent = "Copy link";
  $("all-edges").hidden = isWalk(result);
}

// findResult asks for ranks and levels too, unless the answer is a walk's, which
// has neither. Only the server knows when the method auto falls back to one.
async function findResult(build) {
  const explained = [...request(), ["explain", "true"]];
  if (!walks(methodOf(asked()))) {
    try {
      return await build.json("key-members", [...explained, ["rank", "true"], ["levels", "true"]]);
    } catch (error) {
      if (error.status !== NOT_EXACT) throw error;
    }
  }
  return build.json("key-members", explained);
}

const isWalk = (result) => walks(result.method);
const scopeName = (result) => (result.scope === "ego" ? "neighbourhood" : "circle");
const keyCount = (result) => result.key_member_count ?? result.key_members.length;

function showCaveats(result) {
  const caveats = [
    isWalk(result) && ["Approximate.", result.fallback_reason ?? "a random walk found these nodes"],
    result.as_of_build && ["As of the build.", "edges added since are not taken into account"],
    result.note && ["Note.", result.note],
  ];
  $("caveats").replaceChildren(
    ...caveats.filter(Boolean).map(([title, text]) => item(element("b", {}, title), " ", sentence(text))),
  );
}

function showFigures(result) {
  const ofTruss = (k) => (k > 2 ? `each edge is in ${count(k - 2, "triangle")} or more` : "an edge need be in no triangle");
  const level = result.model === "core" ? (k) => `each node has ${count(k, "neighbour")} or more` : ofTruss;
  const among = result.scope ? `of the ${number(result.scope_size)} in the ${scopeName(result)}` : "in the whole graph";
  $("figures").replaceChildren(...figures([
    ["Key-members", keyCount(result), isWalk(result) ? "the densest part found" : "the community's densest part"],
    ["Their level (key_k)", result.key_k, level(result.key_k)],
    ["Community", result.community_size, `nodes, ${among}`],
    ["Its level (k)", result.k, level(result.k)],
  ]));
}

function showMembers(result) {
  const { key_members: ids, names, scores, explanation: e } = result;
  const groups = e.groups.length > 1 ? `${number(e.groups.length)} separate parts` : "One connected part";
  const share = e.density === 1 ? "every pair is tied" : `${Number((100 * e.density).toPrecision(3))}% of pairs are tied`;
  const order = isWalk(result) ? "the walk's score" : `the triangles that each is in${result.scope ? `, within the ${scopeName(result)}` : ""}`;
  $("cohesion").textContent = `${groups}; ${share}. Ranked by ${order}.`;
  fill($("members"), ids.slice(0, MOST_LISTED).map((id, i) => {
    const score = isWalk(result) ? scores[i].toPrecision(3) : number(scores[i]);
    return item(element("a", { href: searchFor([id]), title: `${count(e.ties[i], "tie")} to other key-members` },
      element("small", {}, number(i + 1)), element("span", {}, ...label(named(id, names))),
      bar(scores[i] / (scores[0] || 1)), element("small", {}, score)));
  }));
  $("members").scrollTop = 0;
  const unlisted = keyCount(result) - Math.min(ids.length, MOST_LISTED);
  $("more").textContent = unlisted > 0 ? `And ${number(unlisted)} more${ids.length > MOST_LISTED ? ", which JSON and CSV list" : ""}.` : "";
}

function showLadder({ levels = [], k }) {
  $("levels").hidden = levels.length === 0;
  const largest = levels.at(-1)?.community_size;
  const current = levels.findLast((level) => level.k >= k);
  fill($("ladder"), levels.map((level, i) => item(
    element("a", { href: address({ k: i ? level.k : "", after: "" }), ariaCurrent: level === current ? "true" : null },
      element("b", {}, `k = ${number(level.k)}`), bar(level.community_size / largest),
      element("span", {}, count(level.community_size, "node")), element("small", {}, `key_k ${number(level.key_k)}`)),
  )));
  const rung = $("ladder").querySelector("[aria-current]");
  if (rung) $("ladder").scrollTop = rung.offsetTop - $("ladder").clientHeight / 2;
}

function showPaths({ query, names, explanation }) {
  fill($("paths"), explanation.paths.map((path, i) => {
    const start = element("bdi", {}, visible(named(query[i], names).name || query[i]));
    if (!path?.length) return item("No path was found from ", start, ".");
    if (path.length === 1) return item(start, " is a key-member.");
    return item(start, ...path.slice(1).flatMap((id) => [" → ", nodeLink(named(id, names), searchFor([id]))]));
  }));
}
