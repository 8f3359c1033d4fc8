// The first view: what the graph is like, and where it is densest.

import { address, asked, connectivityOf, inScope, modelOf, noMethod, searchFor } from "./address.js";
import { NOT_EXACT } from "./api.js";
import { $, bar, count, element, figures, fill, item, named, nodeLink, number, show } from "./dom.js";

const FIRST_PEAKS = 6;
const MOST_PEAKS = 1000; // the API's limit
const NAMES_A_PEAK = 5;
const MOST_BARS = 32;

export async function showOverview(build) {
  const { info } = build;
  const isCore = modelOf(asked()) === "core";
  const wanted = asked().get("top") ?? FIRST_PEAKS;
  const [{ nodes }, peaks] = await Promise.all([build.json("nodes", { limit: 6 }), findPeaks(build, wanted)]);
  $("totals").replaceChildren(...figures([
    ["Nodes", info.nodes, `the best connected has ${count(info.max_degree, "edge")}`],
    ["Edges", info.edges, `${(2 * info.edges / Math.max(info.nodes, 1)).toFixed(1)} at a node, on average`],
    ["Triangles", info.triangles, "three nodes, all joined"],
    isCore
      ? ["Highest level", info.max_coreness, "the largest coreness of a node"]
      : ["Highest level", info.max_trussness, "the largest trussness of an edge"],
  ]));
  $("rule").textContent = isCore
    ? "every node of a community has at least k neighbours in it"
    : "every edge of a community lies in at least k−2 of its triangles";
  showHistogram((!isCore && info.edges_by_trussness) || {});
  showPeaks(peaks, Number(wanted));
  $("try").hidden = peaks.list.length > 0 || nodes.length === 0;
  fill($("examples"), nodes.map((node) => item(nodeLink(node, searchFor([node.id])))));
  show("overview", `Overview, with ${count(peaks.list.length, "peak")}.`);
}

// findPeaks returns a list, and says why if it is empty.
async function findPeaks(build, top) {
  if (build.info.level === "bounds") return { list: [], why: "This index holds only bounds, so it has no levels or peaks. Circles work as usual." };
  try {
    const { results } = await build.json("key-members", { top, n: NAMES_A_PEAK, model: modelOf(asked()), connectivity: connectivityOf(asked()) });
    return { list: results, why: "This graph has none." };
  } catch (error) {
    if (error.status !== NOT_EXACT) throw error;
    return { list: [], why: `There are none to show: ${error.message}.` };
  }
}

function showHistogram(edgesByTrussness) {
  const counts = Object.entries(edgesByTrussness).map(([k, edges]) => [Number(k), edges]);
  $("spread").hidden = counts.length === 0;
  if (counts.length === 0) return;
  const highest = counts.at(-1)[0];
  const width = Math.ceil((highest - 1) / MOST_BARS);
  const bins = Array(Math.ceil((highest - 1) / width)).fill(0);
  for (const [k, edges] of counts) bins[Math.floor((k - 2) / width)] += edges;
  const tallest = Math.max(...bins);
  const labelEvery = Math.ceil(bins.length / 8);
  const rows = bins.map((edges, i) => {
    const [from, to] = [2 + i * width, Math.min(1 + (i + 1) * width, highest)];
    return { from, edges, levels: from === to ? `${from}` : `${from} to ${to}` };
  });
  $("histogram").replaceChildren(...rows.map(({ from, edges, levels }, i) =>
    element("li", { title: `Trussness ${levels}: ${count(edges, "edge")}` },
      bar(edges / tallest), element("small", {}, i % labelEvery ? "" : number(from)))));
  $("scale").textContent = `The tallest bar is ${count(tallest, "edge")}.${width > 1 ? ` Each bar covers ${width} levels.` : ""}`;
  $("counts").replaceChildren(...rows.filter((row) => row.edges).map(({ levels, edges }) =>
    element("tr", {}, element("td", {}, levels), element("td", {}, number(edges)))));
}

function showPeaks({ list, why }, wanted) {
  $("no-peaks").textContent = list.length ? "" : why;
  fill($("peaks"), list.map((peak) => {
    const size = peak.key_member_count ?? peak.key_members.length;
    const others = size - peak.key_members.length;
    // Under triangle connectivity one node can be in several peaks, so more are named.
    const [nodes, connectivity, k] = peak.connectivity === "triangle"
      ? [peak.key_members.slice(0, 3), "triangle", peak.key_k]
      : [peak.key_members[0], "", ""];
    const href = searchFor(nodes, { ...inScope("graph"), ...noMethod, connectivity, k });
    return item(
      element("a", { href, className: "peak" }, element("b", {}, `Level ${number(peak.key_k)}`), ` · ${count(size, "node")}`),
      element("ul", { className: "chips" },
        ...peak.key_members.map((id) => item(nodeLink(named(id, peak.names), searchFor([id])))),
        ...(others ? [element("li", { className: "quiet" }, `and ${number(others)} more`)] : [])),
    );
  }));
  $("more-peaks").hidden = list.length < wanted || wanted >= MOST_PEAKS;
  $("more-peaks").href = address({ top: Math.min(4 * wanted, MOST_PEAKS) });
}
