// Requests to the server.

import { encode } from "./address.js";

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export class Unreachable extends Error {}

// Swapped says that the answer came from another build of the index than the view's.
export class Swapped extends Refusal {
  constructor() {
    super(503, "a new index is being put in place");
  }
}

// NOT_EXACT is the status of a request for what only an exact answer has.
export const NOT_EXACT = 422;

export function unreachable(cause) {
  throw new Unreachable("no response", { cause });
}

// get fetches a route, from a certain build if one is named. A 404 is an answer too: it
// says which node is unknown.
export async function get(route, parameters, signal, buildID) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`v1/${route}?${encode(parameters)}`, { headers, signal }).catch(unreachable);
  const from = response.headers.get("CKS-Build");
  if (buildID && from && from !== buildID) throw new Swapped();
  if (response.ok || (response.status === 404 && from)) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the server answered with status ${response.status}`);
}

// The latest answers are kept, so that turning a page or going back repeats no search.
const MOST_KEPT = 60;
const kept = new Map();

// openBuild returns the index's description, and ways to ask that same build for more.
export async function openBuild(signal) {
  const info = await (await get("info", {}, signal)).json().catch(unreachable);
  async function text(route, parameters) {
    const key = `${info.build_id} ${info.loaded_at} ${route}?${encode(parameters)}`;
    const body = kept.get(key) ?? await (await get(route, parameters, signal, info.build_id)).text().catch(unreachable);
    kept.delete(key);
    kept.set(key, body);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
    signal.throwIfAborted();
    return body;
  }
  return { info, text, json: async (route, parameters) => JSON.parse(await text(route, parameters)) };
}
