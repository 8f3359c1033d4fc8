// The address holds the whole state of the page, so any view can be shared. Its
// parameters are the API's, but that the scope is the circle by default, that
// `top` is the overview's number of peaks, and that `after` is given once for
// each page of the community that has been turned.

export const asked = () => new URLSearchParams(location.search);

export const walks = (method) => method === "walk" || method.startsWith("rw-");

export const methodOf = (state) => state.get("method") ?? "auto";

export const modelOf = (state) => state.get("model") ?? "truss";

export const connectivityOf = (state) => state.get("connectivity") ?? (methodOf(state) === "tcp" ? "triangle" : "edge");

// A walk takes no scope.
export const scopeOf = (state) => state.get("scope") ?? (walks(methodOf(state)) ? "graph" : "circle");

// address returns the present address with some parameters changed. An empty
// value removes one, and a list repeats it.
export function address(changes) {
  const state = asked();
  for (const [name, value] of Object.entries(changes)) {
    state.delete(name);
    for (const each of [value].flat()) if (each !== "") state.append(name, each);
  }
  const first = state.getAll("node").map((node) => ["node", node]);
  return `?${new URLSearchParams([...first, ...[...state].filter(([name]) => name !== "node")])}`;
}

// fresh holds the changes that forget the place within one answer.
export const fresh = { k: "", after: "", top: "" };

export const searchFor = (nodes, changes) => address({ ...fresh, node: nodes, ...changes });

// noMethod holds the changes that forget a method and its settings.
export const noMethod = { method: "", hops: "", iterations: "", alpha: "", refine: "" };

// inScope returns the changes that move to a scope, and drop what it cannot take.
export function inScope(scope) {
  const leavesWalk = scope !== "graph" && walks(methodOf(asked()));
  return { ...fresh, ...(leavesWalk && noMethod), ...(scope !== "circle" && { "max-size": "" }), scope: scope === "circle" ? "" : scope };
}

// request returns the API's parameters for the search that the address describes.
export function request() {
  const state = asked();
  state.set("scope", scopeOf(state));
  for (const name of ["after", "top"]) state.delete(name);
  return [...state];
}
