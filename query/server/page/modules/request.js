// What the server is asked for an address. Some choices rule others out. Those stay in
// the address, so that they hold again once the clash is gone.

import { allChosen, chosen, FILTERS } from "./address.js";

const isRandomWalk = (method) => method.startsWith("rw-");
export const isWalk = (method) => method === "walk" || isRandomWalk(method);

export const filters = () => Object.fromEntries(FILTERS.map((name) => [name, allChosen(name)]));
export const isFiltered = () => FILTERS.some(chosen);

// allows reports whether a method can go with the other choices.
export function allows(method) {
  if (method !== "tcp" && !isWalk(method)) return true;
  return chosen("model") !== "core" && !(isWalk(method) && isFiltered());
}

const methodInUse = () => (chosen("node") && allows(chosen("method")) ? chosen("method") : "");

// forcedConnectivity returns the one that the model or the method needs, or "".
export function forcedConnectivity() {
  if (chosen("model") === "core" || isRandomWalk(methodInUse())) return "edge";
  return methodInUse() === "tcp" ? "triangle" : "";
}

// common returns what every view asks: the model and the filters.
export const common = () => ({ model: chosen("model"), connectivity: forcedConnectivity() || chosen("connectivity"), ...filters() });

// WALK_SETTINGS holds those of the random walks, and the methods that take each.
const WALK_SETTINGS = { hops: /^rw-/, iterations: /^rw-/, alpha: /^rw-(skew|tb)/, refine: /^rw-tb-rf$/ };

// search returns the request for the subject of the address. Unless the address has a
// scope, a node's is usualScope.
export function search(usualScope) {
  const [request, method] = [common(), methodInUse()];
  const leastK = request.model === "core" ? 1 : request.connectivity === "triangle" ? 3 : 2;
  const k = Number(chosen("k")) < leastK ? "" : chosen("k");
  if (!chosen("node")) return chosen("cluster") ? { ...request, scope: "cluster", cluster: chosen("cluster"), k } : { ...request, peak: chosen("peak") };
  Object.assign(request, { node: allChosen("node"), method });
  if (isWalk(method)) {
    const settings = Object.entries(WALK_SETTINGS).map(([name, methods]) => [name, methods.test(method) && chosen(name)]);
    return { ...request, scope: "graph", ...Object.fromEntries(settings) };
  }
  const scope = chosen("cluster") ? "cluster" : chosen("scope") || usualScope;
  return { ...request, scope, k, cluster: chosen("cluster"), "max-size": scope === "circle" && chosen("max-size") };
}

export const NO_COLOR = "-";

// color returns the attribute that colours the pictures, or "". By default it is the
// first whose values are words that several nodes share.
export function color({ attributes = [] }) {
  const named = attributes.find((a) => a.name === chosen("color"));
  const usual = chosen("color") !== NO_COLOR && attributes.find((a) => a.type === "text" && a.distinct >= 2 && 2 * a.distinct <= a.nodes);
  return (named || usual)?.name ?? "";
}

// SAMPLES holds the numbers of nodes that a picture may have at most.
export const SAMPLES = [50, 200, 500];
export const USUAL_SAMPLE = 200;
export const sample = () => SAMPLES.find((n) => String(n) === chosen("sample")) ?? USUAL_SAMPLE;
