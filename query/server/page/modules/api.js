// Requests to the server.

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export class Unreachable extends Error {}

// NOT_EXACT is the status of a request for what only an exact answer has.
export const NOT_EXACT = 422;

// get fetches a route. A 404 is an answer too: it says which node is unknown.
export async function get(route, parameters, signal) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`v1/${route}?${new URLSearchParams(parameters)}`, { headers, signal }).catch((cause) => {
    throw new Unreachable("no response", { cause });
  });
  if (response.ok || (response.status === 404 && response.headers.has("CKS-Build"))) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `The server answered with status ${response.status}.`);
}

// Swapped says that a new index was put in place amid the requests of one view.
export class Swapped extends Refusal {
  constructor() {
    super(503, "a new index is being put in place");
  }
}

// openBuild returns the index's description, and a way to ask that same build for more.
export async function openBuild(signal) {
  const info = await (await get("info", [], signal)).json();
  const read = (form) => async (route, parameters) => {
    const response = await get(route, parameters, signal);
    if (response.headers.get("CKS-Build") !== info.build_id) throw new Swapped();
    const body = await response[form]();
    signal.throwIfAborted();
    return body;
  };
  return { info, json: read("json"), text: read("text") };
}
