// The address bar holds the whole state of the page, so any view can be shared.
// Ids and names enter the document only as text nodes, never as markup.

const MOST_LISTED = 1000;
const $ = (id) => document.getElementById(id);
const number = (n) => n.toLocaleString("en");
const count = (n, thing) => `${number(n)} ${thing}${n === 1 ? "" : "s"}`;

function element(tag, properties, ...children) {
  const e = Object.assign(document.createElement(tag), properties);
  e.append(...children);
  return e;
}

// ---- The server

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// get fetches a route. A 404 is an answer too: it says which node is unknown.
async function get(route, parameters, signal) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`v1/${route}?${new URLSearchParams(parameters)}`, { headers, signal });
  if (response.ok || (response.status === 404 && response.headers.has("CKS-Build"))) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `The server answered with status ${response.status}.`);
}

// ---- The address

const asked = () => new URLSearchParams(location.search);

// searchFor returns the parameters of a search for nodes under the chosen settings.
function searchFor(nodes) {
  const parameters = new URLSearchParams(nodes.map((node) => ["node", node]));
  if ($("connectivity").value !== "edge") parameters.set("connectivity", $("connectivity").value);
  if ($("method").value !== "auto") parameters.set("method", $("method").value);
  return parameters;
}

function go(nodes) {
  const address = new URL(`?${searchFor(nodes)}`, location);
  if (address.href !== location.href) history.pushState(null, "", address);
  return load();
}

// ---- Nodes as text

// visible spells out the characters that would hide or reorder text.
const visible = (text) =>
  text.replace(/(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (c) => `\\u${c.codePointAt(0).toString(16).padStart(4, "0")}`);

const named = (id, names) => ({ id, name: names && Object.hasOwn(names, id) ? names[id] : "" });

function label({ id, name }) {
  const text = element("bdi", {}, visible(name || id));
  return name && name !== id ? [text, " ", element("small", {}, element("bdi", {}, visible(id)))] : [text];
}

function link(node, nodes = [node.id]) {
  return element("a", { href: `?${searchFor(nodes)}`, className: "node" }, ...label(node));
}

const item = (...children) => element("li", {}, ...children);

// ---- Views

let loading = new AbortController();

function show(view, announcement = "") {
  for (const id of ["empty", "login", "problem", "answer"]) $(id).hidden = id !== view;
  $("status").textContent = announcement;
}

async function load() {
  loading.abort();
  const { signal } = (loading = new AbortController());
  const parameters = asked();
  const nodes = parameters.getAll("node");
  $("method").value = parameters.get("method") ?? "auto";
  $("connectivity").value = parameters.get("connectivity") ?? ($("method").value === "tcp" ? "triangle" : "edge");
  document.querySelector("main").ariaBusy = "true";
  try {
    showIndex(await (await get("info", [], signal)).json());
    await (nodes.length ? search(parameters, signal) : showEmpty(signal));
  } catch (error) {
    if (signal.aborted) return;
    showQuery(nodes);
    showError(error);
  }
  if (!signal.aborted) document.querySelector("main").ariaBusy = "false";
}

async function search(parameters, signal, retries = 2) {
  const [response, picture] = await Promise.all([
    get("key-members", [...parameters, ["explain", "true"]], signal),
    get("key-members", [...parameters, ["output", "svg"]], signal),
  ]);
  // A swap between the two requests would pair an answer with another build's picture.
  if (response.headers.get("CKS-Build") !== picture.headers.get("CKS-Build")) {
    if (retries === 0) throw new Refusal(503, "a new index is being put in place");
    return search(parameters, signal, retries - 1);
  }
  const [result, svg] = await Promise.all([response.json(), picture.text()]);
  signal.throwIfAborted();
  showQuery(result.query, result.names);
  if (result.status === "unknown_node") return showUnknown(result);
  if (result.status === "no_community") {
    return showProblem("No community", [element("p", {}, sentence(result.note ?? "no community holds this query"))]);
  }
  showAnswer(result, svg);
}

const sentence = (text) => visible(text[0].toUpperCase() + text.slice(1)).replace(/\.?$/, ".");

function showIndex(info) {
  const level = info.level === "bounds" ? " · bounds only, so answers are approximate" : "";
  $("index").textContent = `${count(info.nodes, "node")} · ${count(info.edges, "edge")}${level}`;
  const built = new Date(info.built_at).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  $("build").textContent = `Build ${info.build_id}, made ${built}`;
}

function showQuery(ids, names) {
  const nodes = ids.map((id) => named(id, names));
  const texts = nodes.map((node) => visible(node.name || node.id));
  document.title = (ids.length ? `${texts.join(", ")} · ` : "") + "Key-members search";
  $("add").hidden = ids.length === 0;
  $("query").replaceChildren(...nodes.map((node, i) => {
    const remove = () => {
      $("node").focus();
      go(ids.filter((_, j) => j !== i));
    };
    const button = element("button", { type: "button", ariaLabel: `Remove ${texts[i]}`, onclick: remove }, "×");
    return item(element("span", {}, ...label(node)), button);
  }));
}

async function showEmpty(signal) {
  const { nodes } = await (await get("nodes", { limit: 6 }, signal)).json();
  showQuery([]);
  $("try").hidden = nodes.length === 0;
  $("examples").replaceChildren(...nodes.map((node) => item(link(node))));
  show("empty");
}

function showProblem(title, content, canRetry = false) {
  $("problem-title").textContent = title;
  $("problem-text").replaceChildren(...content);
  $("retry").hidden = !canRetry;
  show("problem", `${title}. ${$("problem-text").textContent}`);
}

function showError(error) {
  if (error.status === 401) {
    $("login-note").textContent = sessionStorage.getItem("token")
      ? "That token was not accepted."
      : "Ask whoever runs it. The token stays in this tab, and is never part of a link.";
    sessionStorage.removeItem("token");
    show("login");
    $("token").focus();
  } else if (error instanceof Refusal) {
    const passing = error.status >= 429;
    showProblem(passing ? "The server cannot answer now" : "This search cannot be answered", [element("p", {}, sentence(error.message))], passing);
  } else {
    showProblem("Cannot reach the server", [element("p", {}, "Check that it is still running.")], true);
  }
}

function showUnknown(result) {
  const content = result.unknown.flatMap(({ node, ambiguous, candidates = [] }) => {
    const advice = ambiguous ? "Choose one:" : candidates.length ? "Did you mean:" : "";
    const opening = ambiguous ? "Several nodes are named “" : "No node has the id or name “";
    const instead = (candidate) => result.query.map((id) => (id === node ? candidate.id : id));
    return [
      element("p", {}, opening, element("bdi", {}, visible(node)), `”. ${advice}`),
      element("ul", { className: "chips" }, ...candidates.map((c) => item(link(c, instead(c))))),
    ];
  });
  showProblem(result.unknown.every((u) => u.ambiguous) ? "Which one?" : "Unknown node", content);
}

function showAnswer(result, svg) {
  showCaveats(result);
  showFigures(result);
  showMembers(result);
  showPaths(result);
  showPicture(svg);
  $("copy").textContent = "Copy link";
  show("answer", `${count(result.key_members.length, "key-member")}, ${result.exact ? "exact" : "approximate"}.`);
  $("picture").scrollLeft = 0; // where the query is
}

function showCaveats(result) {
  const caveats = [
    !result.exact && ["Approximate.", result.fallback_reason ?? `the method ${result.method} is a random walk`],
    result.as_of_build && ["As of the build.", "edges added since are not taken into account"],
    result.note && ["Note.", result.note],
  ];
  $("caveats").replaceChildren(
    ...caveats.filter(Boolean).map(([title, text]) => item(element("b", {}, title), " ", sentence(text))),
  );
}

function showFigures(result) {
  const level = (k, atTwo) => (k === 2 ? atTwo : `each edge is in ${count(k - 2, "triangle")} or more`);
  const alone = new Set(result.query).size === 1;
  const figures = [
    ["Community", result.community_size, () => `nodes, by ${result.connectivity} connectivity`],
    ["k", result.k, (k) => level(k, alone ? "the node is in no triangle" : "no 3-truss joins these nodes")],
    ["Key-members", result.key_members.length, () => (result.exact ? "the community's densest part" : "the densest part found")],
    ["key_k", result.key_k, (k) => level(k, "there is no triangle")],
  ];
  $("figures").replaceChildren(...figures.filter(([, value]) => value).map(([name, value, meaning]) =>
    element("div", { className: "panel" }, element("dt", {}, name), element("dd", {}, number(value)), element("dd", {}, meaning(value))),
  ));
}

function showMembers({ key_members: ids, names, scores, explanation: e }) {
  const groups = e.groups.length > 1 ? `${number(e.groups.length)} separate groups` : "One group";
  const diameter = `diameter ${e.diameter_at_least ? "at least " : ""}${e.diameter}`;
  $("cohesion").textContent =
    `${groups} with ${count(e.edges, "tie")}, density ${Number(e.density.toPrecision(3))}, ${diameter}.${scores ? " Best first." : ""}`;
  $("members").replaceChildren(...ids.slice(0, MOST_LISTED).map((id, i) => {
    const title = count(e.ties[i], "tie") + (scores ? `, score ${scores[i].toPrecision(3)}` : "");
    return item(Object.assign(link(named(id, names)), { title }));
  }));
  $("more").textContent = ids.length > MOST_LISTED ? `And ${number(ids.length - MOST_LISTED)} more, which JSON and CSV list.` : "";
}

function showPaths({ query, names, explanation }) {
  $("paths").replaceChildren(...explanation.paths.map((path, i) => {
    const start = element("bdi", {}, visible(named(query[i], names).name || query[i]));
    if (!path?.length) return item("No path was found from ", start, ".");
    if (path.length === 1) return item(start, " is a key-member.");
    return item(start, ...path.slice(1).flatMap((id) => [" → ", link(named(id, names))]));
  }));
}

// showPicture crops the picture's heading, which the page says in its own way.
function showPicture(text) {
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const heading = svg.querySelector("[data-heading-end]");
  const top = Number(heading.dataset.headingEnd);
  const [width, height] = ["width", "height"].map((name) => Number(svg.getAttribute(name)));
  heading.remove();
  svg.setAttribute("viewBox", `0 ${top} ${width} ${height - top}`);
  svg.setAttribute("height", height - top);
  // On a phone the picture scrolls sideways rather than shrink past reading.
  svg.style.minWidth = `${Math.round(0.7 * width)}px`;
  $("picture").replaceChildren(svg);
}

// ---- Suggestions

let suggesting = new AbortController();
let suggestions = [];
let chosen = -1;

function setSuggestions(nodes) {
  suggesting.abort();
  suggestions = nodes;
  $("suggestions").replaceChildren(...nodes.map((node, i) =>
    element("li", { id: `suggestion-${i}`, role: "option", onclick: (event) => submit(node.id, event.shiftKey) }, ...label(node)),
  ));
  $("suggestions").hidden = nodes.length === 0;
  $("node").ariaExpanded = String(nodes.length > 0);
  choose(-1);
}

function choose(i) {
  chosen = i;
  [...$("suggestions").children].forEach((option, j) => (option.ariaSelected = String(i === j)));
  if (i < 0) $("node").removeAttribute("aria-activedescendant");
  else $("node").setAttribute("aria-activedescendant", `suggestion-${i}`);
}

async function suggest() {
  const prefix = $("node").value.trimStart();
  if (!prefix) return setSuggestions([]);
  choose(-1);
  suggesting.abort();
  const { signal } = (suggesting = new AbortController());
  // Suggestions are a nicety: if they fail, the search itself will say why.
  const found = await get("nodes", { prefix, limit: 8 }, signal).then((response) => response.json()).catch(() => ({}));
  if (!signal.aborted) setSuggestions(found.nodes ?? []);
}

const typed = () => suggestions[chosen]?.id ?? $("node").value.trim();

function submit(node, addToQuery) {
  if (!node) return $("node").focus();
  $("node").value = "";
  setSuggestions([]);
  go(addToQuery ? [...new Set([...asked().getAll("node"), node])] : [node]);
}

// ---- Events

$("search").onsubmit = (event) => {
  event.preventDefault();
  submit(typed(), false);
};
$("add").onclick = () => submit(typed(), true);
$("node").oninput = suggest;
$("node").onblur = () => setSuggestions([]);
$("suggestions").onmousedown = (event) => event.preventDefault(); // keeps the focus in the box
$("node").onkeydown = (event) => {
  const places = suggestions.length + 1; // the box itself is one
  const step = { ArrowDown: 1, ArrowUp: places - 1 }[event.key];
  if (event.isComposing) return;
  if (step !== undefined) choose(((chosen + 1 + step) % places) - 1);
  else if (event.key === "Escape") setSuggestions([]);
  else if (event.key === "Enter" && event.shiftKey) submit(typed(), true);
  else return;
  event.preventDefault();
};

// The method tcp follows triangles and the rw-* walks follow edges, so the setting
// just changed moves the other where they clash.
const connectivityOf = (method) => ({ auto: "", exact: "", walk: "", tcp: "triangle" })[method] ?? "edge";
$("method").onchange = () => {
  $("connectivity").value = connectivityOf($("method").value) || $("connectivity").value;
  go(asked().getAll("node"));
};
$("connectivity").onchange = () => {
  if (![$("connectivity").value, ""].includes(connectivityOf($("method").value))) $("method").value = "auto";
  go(asked().getAll("node"));
};

document.querySelector("main").onclick = async (event) => {
  const anchor = event.target.closest("a.node");
  const dot = event.target.closest("[data-node]");
  if ((!anchor && !dot) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await go(anchor ? new URL(anchor.href).searchParams.getAll("node") : [decodeURIComponent(dot.dataset.node)]);
  // The link is gone, so the keyboard's place moves to the top of the new answer.
  $("answer-title").focus({ preventScroll: true });
  scrollTo(0, 0);
};

$("login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", $("token").value.trim());
  $("token").value = "";
  $("node").focus();
  load();
};

$("copy").onclick = async () => {
  try {
    await navigator.clipboard.writeText(location.href);
    $("copy").textContent = $("status").textContent = "Copied";
  } catch {
    prompt("Copy this link:", location.href); // the clipboard needs HTTPS or loopback
  }
};

// Downloads go through fetch, since a plain link cannot carry the token.
for (const button of document.querySelectorAll("[data-output]")) {
  button.onclick = async () => {
    const { output } = button.dataset;
    try {
      const href = URL.createObjectURL(await (await get("key-members", [...asked(), ["output", output]])).blob());
      element("a", { href, download: `key-members.${output}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      showError(error);
    }
  };
}

$("retry").onclick = load;
addEventListener("popstate", load);
load();
