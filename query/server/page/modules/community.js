// The community's nodes, a page at a time.

import { address, asked, connectivityOf, request, searchFor } from "./address.js";
import { $, count, fill, item, nodeLink, number } from "./dom.js";

const PAGE_SIZE = 60;

export function findPage(build) {
  const chosen = request().filter(([name]) => ["node", "model", "scope", "max-size", "k"].includes(name));
  const after = asked().getAll("after").slice(-1).map((id) => ["after", id]);
  return build.json("community", [...chosen, ...after, ["connectivity", connectivityOf(asked())], ["limit", PAGE_SIZE]]);
}

export function showCommunity(page, result) {
  $("community").hidden = !page;
  if (!page) return;
  const turned = asked().getAll("after");
  const keyMembers = new Set(result.key_members);
  fill($("everyone"), page.members.map((node) =>
    item(Object.assign(nodeLink(node, searchFor([node.id])), { className: keyMembers.has(node.id) ? "key" : "" }))));
  const before = turned.length * PAGE_SIZE;
  const whole = !page.next && turned.length === 0;
  const range = whole ? "All" : `${number(before + 1)} to ${number(before + page.members.length)} of`;
  $("range").textContent = page.members.length
    ? `${range} ${count(page.community_size, "node")}, in id order. Key-members are in bold.`
    : "This page is past the community's end.";
  $("pager").hidden = whole;
  turn($("previous"), turned.length > 0 && turned.slice(0, -1));
  turn($("next"), page.next && [...turned, page.next]);
}

// turn points a link at a page. With no page to go to, it keeps the keyboard's focus.
function turn(link, after) {
  link.href = address(after ? { after } : {});
  link.ariaDisabled = after ? null : "true";
}
