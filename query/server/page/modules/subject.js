// The heading of a view: the nodes, the cluster or the peak that it is about, and where it looks.

import { address, allChosen, another, chosen, hasSubject, searchFor } from "./address.js";
import { $, isolated, removable, showTabs } from "./dom.js";
import { isWalk } from "./request.js";
import { showCircleSize } from "./settings.js";
import { listed, named, nameOf, own, visible } from "./words.js";

// inScope returns the address of the same nodes in a scope. A walk takes the whole graph only.
export const inScope = (scope) =>
  address({ scope, cluster: "", k: "", page: "", matching: "", ...(scope !== "graph" && isWalk(chosen("method")) && { method: "" }) });

// title names the subject of the address, or is empty.
export function title(names) {
  if (chosen("node")) return listed(allChosen("node").map((id) => nameOf(named(id, names))));
  return hasSubject() ? visible(chosen("cluster") ? `Cluster ${chosen("cluster")}` : `Peak ${chosen("peak")}`) : "";
}

// showSubject shows what the address says, and with a result what that knows of the nodes.
export function showSubject({ info, scope, result } = {}) {
  const ids = allChosen("node");
  const nodes = ids.map((id) => named(id, result?.names));
  document.title = [title(result?.names), "Key-members search"].filter(Boolean).join(" · ");
  $("home").href = another({});
  $("subject").hidden = !hasSubject();
  $("add").hidden = $("scopes").hidden = ids.length === 0;
  $("subject-title").replaceChildren(isolated(title(result?.names)));
  $("subject-about").textContent = nodes.length === 1 ? describe(nodes[0], result) : "";
  $("searched").replaceChildren(...(nodes.length > 1 ? nodes : []).map((node) => removable(nameOf(node), searchFor(ids.filter((id) => id !== node.id)))));
  $("up").href = another({ list: !chosen("node") && !chosen("cluster") && info?.clusters && "peaks" });
  $("up").textContent = "Overview";
  if (info) $("scopes").firstElementChild.hidden = !info.clusters;
  showTabs($("scopes"), "scope", scope ?? chosen("scope"), inScope);
  showCircleSize(scope ?? (chosen("max-size") && "circle"));
}

function describe({ id, name }, result) {
  const values = Object.entries(own(result?.attributes, id) ?? {}).map(([attribute, value]) => `${attribute} ${value}`);
  return visible([...(name && name !== id ? [`id ${id}`] : []), ...values].join(" · "));
}
