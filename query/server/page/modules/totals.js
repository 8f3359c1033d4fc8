// The whole graph in figures, and its edges by level.

import { chosen } from "./address.js";
import { $, bar, element, small } from "./dom.js";
import { count, number, rule } from "./words.js";

const MOST_BARS = 32;

export function showTotals(info) {
  const highest = chosen("model") === "core" ? info.max_coreness : info.max_trussness;
  const figures = [
    ["Nodes", info.nodes, `the best connected has ${count(info.max_degree, "edge")}`],
    ["Edges", info.edges, `${(2 * info.edges / Math.max(info.nodes, 1)).toFixed(1)} at a node, on average`],
    ["Triangles", info.triangles, "three nodes, all joined"],
    ["Highest level", highest, highest && rule(chosen("model"), highest)],
  ];
  $("totals").replaceChildren(...figures.filter(([, value]) => value !== undefined).map(([name, value, meaning]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, number(value)), element("dd", {}, meaning))));
  showHistogram((chosen("model") !== "core" && info.edges_by_trussness) || {});
}

// Counts span many powers of ten, so a bar's height is the logarithm of its own.
function showHistogram(edgesByLevel) {
  const counts = Object.entries(edgesByLevel).map(([k, edges]) => [Number(k), edges]);
  $("spread").hidden = counts.length === 0;
  if (counts.length === 0) return;
  const highest = counts.at(-1)[0];
  const width = Math.ceil((highest - 1) / MOST_BARS);
  const bins = Array.from({ length: Math.ceil((highest - 1) / width) }, (_, i) => {
    const [from, to] = [2 + i * width, Math.min(1 + (i + 1) * width, highest)];
    return { from, levels: from === to ? `${from}` : `${from} to ${to}`, edges: 0 };
  });
  for (const [k, edges] of counts) bins[Math.floor((k - 2) / width)].edges += edges;
  const tallest = Math.max(...bins.map((bin) => bin.edges));
  const labelEvery = Math.ceil(bins.length / 8);
  $("histogram").replaceChildren(...bins.map(({ from, edges, levels }, i) =>
    element("li", { title: `Level ${levels}: ${count(edges, "edge")}` },
      bar(Math.log1p(edges) / Math.log1p(tallest)), small(i % labelEvery ? "" : number(from)))));
  $("scale").textContent = "An edge's level is that of the tightest group that holds it. " +
    `The scale is logarithmic, and the tallest bar is ${count(tallest, "edge")}.${width > 1 ? ` Each bar covers ${width} levels.` : ""}`;
  $("counts").replaceChildren(...bins.filter((bin) => bin.edges).map(({ levels, edges }) =>
    element("tr", {}, element("td", {}, levels), element("td", {}, number(edges)))));
}
