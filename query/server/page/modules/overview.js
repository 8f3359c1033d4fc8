// The first view: the graph's clusters as a map and as a list, or its peaks.

import { another, chosen, pageNumber, searchFor } from "./address.js";
import { NOT_EXACT } from "./api.js";
import { showCaveats } from "./caveats.js";
import { $, element, fill, item, nodeLink, show, showTabs } from "./dom.js";
import { Downloads } from "./downloads.js";
import { groupItem, NAMES_A_GROUP } from "./groups.js";
import { pager } from "./pager.js";
import { color, common, isFiltered } from "./request.js";
import { showSubject } from "./subject.js";
import { showTotals } from "./totals.js";
import { Viewer } from "./viewer.js";
import { count, inCommon, keyCount, number, sentence } from "./words.js";

const PAGE_SIZE = 20;

const LEADS = {
  clusters: "A cluster is a group of nodes with many ties among themselves. Each is named here by its key-members, who hold it together.",
  peaks: "A peak is a tightly knit group with no tighter one inside it. The higher its level, the tighter it is.",
};

const map = new Viewer($("map"), { addressOf: (cluster) => another({ cluster }) });
const downloads = new Downloads($("map").appendChild(element("div", { id: "map-downloads" })));
const showPages = pager($("group-pages"));

export async function showOverview(build) {
  const { info } = build;
  const kind = info.clusters && chosen("list") !== "peaks" ? "clusters" : "peaks";
  const skip = (pageNumber() - 1) * PAGE_SIZE;
  const [found, svg] = await Promise.all([
    findGroups(build, kind, skip),
    kind === "clusters" && build.text("map", { ...common(), color: color(info), offset: skip, limit: PAGE_SIZE }),
  ]);
  const groups = found.results.slice(0, PAGE_SIZE);
  const examples = groups.length > 0 || skip > 0 ? [] : (await build.json("nodes", { limit: 6 })).nodes;

  const title = kind === "clusters" ? count(info.clusters.count, "cluster") : "Peaks";
  const range = groups.length > 0 ? `${number(skip + 1)} to ${number(skip + groups.length)}` : "";
  showSubject();
  show("overview", `Overview: ${title}. ${range}`);
  $("overview").dataset.kind = kind;
  $("overview-title").textContent = title;
  $("overview-lead").textContent = LEADS[kind];
  $("lists").hidden = !info.clusters;
  showTabs($("lists"), "list", kind, (list) => another({ list: list === "peaks" && list }));
  showCaveats($("overview-caveats"), [
    !info.clusters && `This index holds no clusters. ${addingClusters(info)} adds them.`,
    kind === "clusters" && isFiltered() && "The clusters were found without filters. Each is shown with the members and edges that are left.",
    groups.every((group) => group.status !== "ok") && groups[0]?.note && sentence(groups[0].note),
  ], groups.find((group) => group.status === "ok"));

  $("groups-title").textContent = (kind === "clusters" ? "Largest first" : "Tightest first") + (range && `: ${range}`);
  showPages(kind === "clusters" ? { pages: Math.ceil(info.clusters.count / PAGE_SIZE) } : { more: found.results.length > PAGE_SIZE });
  fill($("groups"), groups.map((group, i) => (kind === "clusters" ? clusterItem(group, info) : peakItem(group, skip + i + 1))));
  $("groups").scrollTop = 0;
  $("no-groups").textContent = groups.length > 0 ? "" : found.why ?? (skip > 0 ? "This page is past the end of the list." : "There are none.");
  fill($("examples"), examples.map((node) => item(nodeLink(node, searchFor([node.id])))));

  $("map").hidden = !svg || groups.every((group) => !group.scope_size);
  if (!$("map").hidden) map.show(svg, info);
  downloads.offer(build, `clusters ${skip + 1} to ${skip + groups.length}`, [{ label: "Map (SVG)", name: "map.svg", text: svg }]);
  showTotals(info);
}

// findGroups asks for one peak more than a page holds, to learn whether another page follows.
async function findGroups(build, kind, skip) {
  const asked = { ...common(), skip, n: NAMES_A_GROUP };
  if (kind === "clusters") return build.json("key-members", { ...asked, scope: "cluster", top: PAGE_SIZE, attributes: Boolean(build.info.attributes) });
  try {
    const { results } = await build.json("key-members", { ...asked, top: PAGE_SIZE + 1 });
    return { results: results.filter((peak) => peak.status === "ok") };
  } catch (error) {
    if (error.status !== NOT_EXACT) throw error;
    return { results: [], why: `${sentence(error.message)} You can still search for a node, such as one of these.` };
  }
}

const addingClusters = (info) =>
  `The command “cks-index update INDEX${info.level === "exact" ? "" : " --level exact"}${info.no_clusters ? " --no-clusters=false" : ""}”`;

function clusterItem(group, info) {
  const entry = groupItem({
    href: another({ cluster: group.cluster }), title: `Cluster ${group.cluster}`, about: count(group.scope_size ?? 0, "node"),
    group, names: group.names, shared: inCommon(group, info, color(info)),
  });
  for (const type of ["pointerenter", "focusin"]) entry.addEventListener(type, () => map.point(String(group.cluster)));
  for (const type of ["pointerleave", "focusout"]) entry.addEventListener(type, () => map.point());
  return entry;
}

const peakItem = (group, peak) => groupItem({
  href: another({ peak }), title: `Peak ${peak}`, about: `${count(keyCount(group), "node")} · level ${number(group.key_k)}`,
  group, names: group.names,
});
