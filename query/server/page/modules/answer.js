// The view of some nodes, of a cluster or of a peak.

import { adding, address, allChosen, chosen, searchFor, without } from "./address.js";
import { NOT_EXACT } from "./api.js";
import { showCaveats } from "./caveats.js";
import { findLinked, showLinks, showMemberships } from "./clusters.js";
import { $, show } from "./dom.js";
import { Downloads } from "./downloads.js";
import { lead } from "./lead.js";
import { showLevels } from "./levels.js";
import { findMembers, showMembers } from "./members.js";
import { correct } from "./place.js";
import { showNoCommunity, showUnknown } from "./problems.js";
import { showRanking } from "./ranking.js";
import { allows, color, isWalk, sample, search } from "./request.js";
import { showSubject, title } from "./subject.js";
import { Viewer } from "./viewer.js";
import { count, scopeName } from "./words.js";

const picture = new Viewer($("picture"), {
  addressOf: (id) => searchFor([id]),
  actionsOf: (id) => (allChosen("node").includes(id) ? [] : [
    { text: "Open", href: searchFor([id]) },
    chosen("node") && { text: "Add to this search", href: adding(id) },
    { text: "Without this node", href: without(id) },
  ].filter(Boolean)),
});
const downloads = new Downloads($("downloads"));

export async function showAnswer(build, usualScope = build.info.clusters ? "cluster" : "circle") {
  const { info } = build;
  const request = search(usualScope);
  const drawing = { ...request, sample: sample() };
  const [svg, json, members] = await Promise.all([
    build.text("key-members", { ...drawing, output: "svg", color: color(info) }),
    findResult(build, request),
    findMembers(build, request),
  ]);
  const result = JSON.parse(json);

  // From here on the address has ids for names, and so has each node once.
  const ids = [...new Set(result.query ?? [])];
  if (request.node) correct(address({ node: ids }));
  if (request.node?.length > ids.length) return showAnswer(build, usualScope);
  const inNoCluster = result.status === "no_community" && request.scope === "cluster" && !result.cluster;
  if (inNoCluster && !chosen("scope") && !chosen("cluster")) return showAnswer(build, "circle");
  const linked = await findLinked(build, result);

  showSubject({ info, scope: request.scope, result });
  if (result.status === "unknown_node") return showUnknown(result);
  if (result.status === "no_community") return showNoCommunity(result, request);
  $("answer-lead").textContent = lead(result, info);
  show("answer", `${title(result.names)}. ${$("answer-lead").textContent}`); // the picture and the lists measure themselves, so they must be in view
  showCaveats($("caveats"), [
    info.clusters && usualScope === "circle" && `No cluster holds ${ids.length > 1 ? "all these nodes, so this is their" : "this node, so this is its"} circle.`,
    request.node && !allows(chosen("method")) && "The chosen method cannot go with this model or these filters, so the answer is exact.",
  ], result);
  showMemberships(result, info);
  const size = result.scope_size ?? info.nodes;
  picture.show(svg, info, size);
  showRanking(result, info);
  showMembers(members, result, info);
  showLinks(result, linked);
  showLevels(result);

  const drawn = picture.dots.length;
  const exact = !isWalk(result.method);
  downloads.offer(build, [title(result.names), request.node && (result.cluster ? `cluster ${result.cluster}` : scopeName(result.scope)), request.k && `level ${request.k}`].filter(Boolean).join(" "), [
    { label: "Picture (SVG)", name: "picture.svg", text: svg },
    { label: "Key-members (CSV)", name: "key-members.csv", route: "members", request: { ...request, output: "csv", limit: result.key_members.length } },
    exact && members.matching > 0 && {
      label: `${count(members.matching, chosen("matching") ? "matching member" : "member")} (CSV)`, name: "members.csv",
      route: "members", request: { ...request, output: "csv", matching: chosen("matching") },
    },
    { label: "Answer (JSON)", name: "answer.json", text: json },
    {
      label: `${drawn < size ? "A sample of" : "All"} ${count(drawn, "node")} (GraphML)`, name: drawn < size ? "sample.graphml" : "graph.graphml",
      route: "key-members", request: { ...drawing, output: "graphml", attributes: Boolean(info.attributes) },
    },
    exact && { label: "The community's edges (CSV)", name: "edges.csv", route: "key-members", request: { ...request, output: "edges" } },
  ].filter(Boolean));
}

// findResult asks for ranks and levels too, unless the answer is a walk's, which has
// neither. Only the server knows when it must fall back to one.
async function findResult(build, request) {
  const inCluster = request.scope === "cluster";
  const explained = { ...request, explain: true, attributes: Boolean(build.info.attributes), links: inCluster, clusters: inCluster && Boolean(request.node) };
  if (!isWalk(request.method ?? "")) {
    try {
      return await build.text("key-members", { ...explained, rank: true, levels: !request.peak });
    } catch (error) {
      if (error.status !== NOT_EXACT) throw error;
    }
  }
  return build.text("key-members", explained);
}
