// Every node of an answer, as a table that can be paged and searched.

import { address, chosen, pageNumber, searchFor } from "./address.js";
import { $, element, fill, isolated, nodeLink } from "./dom.js";
import { pager } from "./pager.js";
import { stay } from "./place.js";
import { isWalk } from "./request.js";
import { count, number, own, scopeName, visible } from "./words.js";

const PAGE_SIZE = 25;
const TYPING_PAUSE = 150; // in milliseconds

const showPages = pager($("member-pages"));
const offset = () => (pageNumber() - 1) * PAGE_SIZE;

export const findMembers = (build, request) => build.json("members", { ...request, matching: chosen("matching"), offset: offset(), limit: PAGE_SIZE });

export function showMembers({ members, matching }, result, { attributes = [] }) {
  $("roster").hidden = isWalk(result.method);
  const whole = result.scope ? scopeName(result.scope) : result.query?.length ? "community" : "peak";
  $("members-title").textContent = `The ${whole}'s ${count(result.scope_size ?? result.community_size ?? 0, "member")}`;
  if (document.activeElement !== $("matching")) $("matching").value = chosen("matching");
  showPages({ pages: Math.ceil(matching / PAGE_SIZE) });
  $("range").textContent = members.length > 0
    ? `${number(offset() + 1)} to ${number(offset() + members.length)} of ${number(matching)}${chosen("matching") && " that match"}, with the key-members first.`
    : matching > 0 ? "This page is past the end of the list." : "No member's name or id holds these words.";

  const roles = { "key-member": "key-member", community: "in the community", other: "member" };
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  $("member-head").replaceChildren(row("th", ["Node", "Role", ...attributes.map((a) => isolated(visible(a.name)))]));
  fill($("members"), members.map((member) => row("td", [
    nodeLink(member, searchFor([member.id])), roles[member.role],
    ...attributes.map((a) => isolated(visible(own(member.attributes, a.name) ?? ""))),
  ])));
}

let typing;
$("matching").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(() => stay(address({ matching: $("matching").value.trim(), page: "" }), $("matching"), { replace: true }), TYPING_PAUSE);
};
