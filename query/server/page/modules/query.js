// What is being asked: the query's nodes, the scope and the advanced settings.

import { address, asked, connectivityOf, fresh, inScope, methodOf, modelOf, noMethod, scopeOf, searchFor, walks } from "./address.js";
import { $, element, item, label, named, visible } from "./dom.js";

const ABOUT_SCOPE = {
  circle: "The close-knit group around the query. A walk chose its nodes, and the answer is exact among them.",
  ego: "The query and everyone tied to it directly.",
  graph: "Every node counts. In a real graph, most nodes then share the same key-members.",
};

export function showQuery(ids, names) {
  const nodes = ids.map((id) => named(id, names));
  const texts = nodes.map((node) => visible(node.name || node.id));
  document.title = (ids.length ? `${texts.join(", ")} · ` : "") + "Key-members search";
  $("add").hidden = $("asking").hidden = ids.length === 0;
  $("query").replaceChildren(...nodes.map((node, i) => item(
    element("span", {}, ...label(node)),
    element("a", { href: searchFor(ids.filter((_, j) => j !== i)), ariaLabel: `Remove ${texts[i]}` }, "×"),
  )));
}

export function showSettings() {
  const state = asked();
  for (const tab of $("scopes").children) {
    tab.href = address(inScope(tab.dataset.scope));
    tab.ariaCurrent = tab.dataset.scope === scopeOf(state) ? "true" : null;
  }
  $("about-scope").textContent = Object.hasOwn(ABOUT_SCOPE, scopeOf(state)) ? ABOUT_SCOPE[scopeOf(state)] : "";
  $("model").value = modelOf(state);
  $("method").value = methodOf(state);
  $("connectivity").value = connectivityOf(state);
  $("max-size").value = state.get("max-size") ?? "";
  $("max-size").disabled = scopeOf(state) !== "circle";
  // A setting in force is never out of sight.
  if (["model", "method", "connectivity", "max-size"].some((name) => state.has(name))) $("advanced").open = true;
}

// The method tcp follows triangles, and the paper's walks follow edges.
const connectivityFor = (method) => (method === "tcp" ? "triangle" : method.startsWith("rw-") ? "edge" : "");

// watchSettings calls go with the address for each changed setting. Where two
// settings clash, the one just changed moves the other.
export function watchSettings(go) {
  const unlessDefault = (value) => (value === "auto" || value === "edge" || value === "truss" ? "" : value);
  // A core has no walk, and follows no triangles.
  const suitsCore = (method) => method === "auto" || method === "exact";
  $("model").onchange = () => {
    const forCore = $("model").value === "core" && { ...(!suitsCore(methodOf(asked())) && noMethod), connectivity: "" };
    go(address({ ...inScope(scopeOf(asked())), ...forCore, model: unlessDefault($("model").value) }));
  };
  $("method").onchange = () => {
    const method = $("method").value;
    const connectivity = connectivityFor(method) || $("connectivity").value;
    const scope = inScope(walks(method) ? "graph" : scopeOf(asked()));
    go(address({ ...scope, ...noMethod, ...(!suitsCore(method) && { model: "" }),
      method: unlessDefault(method), connectivity: unlessDefault(connectivity) }));
  };
  $("connectivity").onchange = () => {
    const connectivity = $("connectivity").value;
    const clash = ![connectivity, ""].includes(connectivityFor(methodOf(asked())));
    go(address({ ...inScope(scopeOf(asked())), ...(clash && noMethod), ...(connectivity !== "edge" && { model: "" }),
      connectivity: unlessDefault(connectivity) }));
  };
  $("max-size").onchange = () => $("max-size").reportValidity() && go(address({ ...fresh, "max-size": $("max-size").value }));
}
