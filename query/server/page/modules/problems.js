// The views that have no answer to show.

import { address, allChosen, another, chosen, cleared, FILTERS, hasSubject, refined, searchFor, SETTINGS } from "./address.js";
import { Refusal, Unreachable } from "./api.js";
import { $, element, isolated, item, nodeLink, show } from "./dom.js";
import { reload } from "./place.js";
import { isFiltered } from "./request.js";
import { inScope } from "./subject.js";
import { sentence, visible } from "./words.js";

const paragraph = (...children) => element("p", {}, ...children);

// offers returns links, from pairs of an address and a text. It skips what is no pair.
const offers = (...pairs) => element("ul", { class: "chips" }, ...pairs.filter(Boolean).map(([href, text]) => item(element("a", { href }, text))));

const unfiltered = () => isFiltered() && [refined(cleared(FILTERS)), "Remove the filters"];

// showProblem marks a failure as one. A search that merely found nothing is none.
function showProblem(title, content, { failed = false, canRetry = false } = {}) {
  $("problem").classList.toggle("failed", failed);
  $("problem-title").textContent = title;
  $("problem-text").replaceChildren(...content);
  $("retry").hidden = !canRetry;
  show("problem", `${title}. ${$("problem-text").querySelector("p").textContent}`);
}

export const showSilence = () => showProblem("The server is not answering",
  [paragraph("It may be busy, or stopped. The answer will appear here if it comes.")], { failed: true, canRetry: true });

export function showError(error) {
  const passing = { failed: true, canRetry: true };
  if (error.status === 401) {
    askForToken();
  } else if (error instanceof Unreachable) {
    showProblem("Cannot reach the server", [paragraph("Check that it is still running, and that you are online.")], passing);
  } else if (!(error instanceof Refusal)) {
    showProblem("The page cannot show this answer", [paragraph(sentence(String(error)))], passing);
  } else if (error.status >= 429) {
    showProblem("The server cannot answer now", [paragraph(sentence(error.message))], passing);
  } else {
    const settings = [...SETTINGS, "k", "scope"];
    showProblem("This cannot be answered", [
      paragraph(sentence(error.message)),
      offers(unfiltered(), settings.some(chosen) && [refined(cleared(settings)), "Use the usual settings"]),
    ], { failed: true });
  }
}

function askForToken() {
  $("login-note").textContent = sessionStorage.getItem("token")
    ? "That token was not accepted."
    : "Ask whoever runs it. The token stays in this tab, and is never part of a link.";
  sessionStorage.removeItem("token");
  show("login");
  $("token").focus();
}

export function showUnknown(result) {
  const content = result.unknown.flatMap(({ node, ambiguous, more, candidates = [] }) => {
    const advice = more ? "Give its id, or choose among the first:" : ambiguous ? "Choose one:" : candidates.length ? "Did you mean:" : "";
    const opening = ambiguous ? "Several nodes are named “" : "No node has the name or id “";
    const instead = (candidate) => searchFor(allChosen("node").map((id) => (id === node ? candidate.id : id)));
    return [
      paragraph(opening, isolated(visible(node)), `”. ${advice}`),
      element("ul", { class: "chips" }, ...candidates.map((c) => item(nodeLink(c, instead(c))))),
    ];
  });
  showProblem(result.unknown.every((u) => u.candidates?.length) ? "Which one?" : "Nothing found", content);
}

// showNoCommunity offers each change to the request that could find one.
export function showNoCommunity(result, request) {
  const byTriangles = request.connectivity === "triangle";
  showProblem("No community", [
    paragraph(sentence(result.note ?? "no community holds this query")),
    offers(
      request.k && [address({ k: "", page: "" }), "Go to the highest level that has one"],
      byTriangles && [refined({ connectivity: "", method: request.method === "tcp" ? "" : chosen("method") }), "Let any edge hold it together"],
      unfiltered(),
      request.node && request.cluster && [inScope("cluster"), "Look at the main cluster"],
      request.node && request.scope === "cluster" && [inScope("circle"), "Look at the circle"],
      request.node && request.scope !== "graph" && !byTriangles && [inScope("graph"), "Look in the whole graph"],
      hasSubject() && !request.node && [another({}), "Go to the overview"],
    ),
  ]);
}

$("retry").onclick = reload;
$("login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", $("token").value.trim());
  $("token").value = "";
  $("node").focus();
  reload();
};
