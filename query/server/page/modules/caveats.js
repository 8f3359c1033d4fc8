// What a reader must know before trusting an answer.

import { item } from "./dom.js";
import { isWalk } from "./request.js";
import { sentence } from "./words.js";

// showCaveats lists some texts, but for empty ones, and then what a result says of itself.
export function showCaveats(list, texts, result = {}) {
  const all = [
    ...texts,
    isWalk(result.method ?? "") && `This answer is approximate. ${sentence(result.fallback_reason ?? "a walk through the graph found these nodes")}`,
    result.as_of_build && "Edges that were added since the build are not taken into account.",
    result.status === "ok" && result.note && sentence(result.note),
  ];
  list.replaceChildren(...all.filter(Boolean).map((text) => item(text)));
}
