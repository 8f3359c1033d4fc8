// The views that have no answer to show.

import { address, asked, inScope, scopeOf, searchFor } from "./address.js";
import { Refusal, Unreachable } from "./api.js";
import { $, element, item, nodeLink, sentence, show, visible } from "./dom.js";

const paragraph = (...children) => element("p", {}, ...children);

function showProblem(title, content, canRetry = false) {
  $("problem-title").textContent = title;
  $("problem-text").replaceChildren(...content);
  $("retry").hidden = !canRetry;
  show("problem", `${title}. ${$("problem-text").textContent}`);
}

export function showError(error) {
  if (error.status === 401) {
    $("login-note").textContent = sessionStorage.getItem("token")
      ? "That token was not accepted."
      : "Ask whoever runs it. The token stays in this tab, and is never part of a link.";
    sessionStorage.removeItem("token");
    show("login");
    $("token").focus();
  } else if (error instanceof Refusal) {
    const passing = error.status >= 429;
    showProblem(passing ? "The server cannot answer now" : "This search cannot be answered", [paragraph(sentence(error.message))], passing);
  } else if (error instanceof Unreachable) {
    showProblem("Cannot reach the server", [paragraph("Check that it is still running.")], true);
  } else {
    showProblem("The page cannot show this answer", [paragraph(sentence(String(error)))], true);
  }
}

export function showUnknown(result) {
  const content = result.unknown.flatMap(({ node, ambiguous, more, candidates = [] }) => {
    const advice = more ? "Give its id, or choose among the first:" : ambiguous ? "Choose one:" : candidates.length ? "Did you mean:" : "";
    const opening = ambiguous ? "Several nodes are named “" : "No node has the id or name “";
    const instead = (candidate) => searchFor(result.query.map((id) => (id === node ? candidate.id : id)));
    return [
      paragraph(opening, element("bdi", {}, visible(node)), `”. ${advice}`),
      element("ul", { className: "chips" }, ...candidates.map((c) => item(nodeLink(c, instead(c))))),
    ];
  });
  showProblem(result.unknown.every((u) => u.ambiguous) ? "Which one?" : "Unknown node", content);
}

export function showNoCommunity(result) {
  const remedies = [
    asked().has("k") && [address({ k: "", after: "" }), "Go to the highest level that has one"],
    scopeOf(asked()) !== "graph" && [address(inScope("graph")), "Search the whole graph"],
  ];
  showProblem("No community", [
    paragraph(sentence(result.note ?? "no community holds this query")),
    ...remedies.filter(Boolean).map(([href, text]) => paragraph(element("a", { href }, text))),
  ]);
}
