// The clusters around an answer: those that hold its nodes, and those that its own is linked to.

import { address, another } from "./address.js";
import { $, fill } from "./dom.js";
import { groupItem, NAMES_A_GROUP } from "./groups.js";
import { color, common } from "./request.js";
import { count, inCommon, number } from "./words.js";

const FIRST_CARDS = 4;
const MOST_LINKS = 5;

export function showMemberships(result, info, all = false) {
  const { clusters = [], names, query } = result;
  const shown = all || clusters.findIndex((group) => group.cluster === result.cluster) >= FIRST_CARDS ? clusters : clusters.slice(0, FIRST_CARDS);
  $("to-cluster").hidden = $("cards").hidden = clusters.length === 0;
  Object.assign($("to-cluster"), { href: another({ cluster: result.cluster }), textContent: `Open cluster ${result.cluster}` });
  fill($("cards"), shown.map((group, i) => groupItem({
    href: address({ cluster: i > 0 && group.cluster, k: "", page: "", matching: "" }), current: group.cluster === result.cluster,
    title: `Cluster ${group.cluster}`, about: count(group.size, "node") + (i === 0 && clusters.length > 1 && query.length === 1 ? " · its main one" : ""),
    group, names, shared: inCommon(group, info, color(info)),
  })));
  $("all-cards").hidden = shown.length === clusters.length;
  $("all-cards").textContent = `Show all ${count(clusters.length, "cluster")}`;
  $("all-cards").onclick = () => {
    showMemberships(result, info, true);
    $("cards").children[FIRST_CARDS].firstChild.focus();
  };
}

// findLinked returns the clusters of the strongest links, each with its first key-members.
export const findLinked = (build, { links = [] }) => Promise.all(links.slice(0, MOST_LINKS).map(({ cluster }) =>
  build.json("key-members", { ...common(), cluster, n: NAMES_A_GROUP })));

export function showLinks({ links = [] }, linked) {
  $("linked").hidden = links.length === 0;
  $("links-title").textContent = links.length > MOST_LINKS ? `Closest of ${count(links.length, "linked cluster")}` : count(links.length, "linked cluster");
  fill($("links"), linked.map((group, i) => groupItem({
    href: another({ cluster: group.cluster }), title: `Cluster ${group.cluster}`, group, names: group.names,
    about: `linked by ${count(links[i].edges, "edge")}${links[i].weight ? ` of weight ${number(links[i].weight)}` : ""}`,
  })));
}
