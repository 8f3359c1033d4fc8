// The search box and its suggestions.

import { asked, searchFor } from "./address.js";
import { get } from "./api.js";
import { $, element, label } from "./dom.js";

// watchBox calls go with the address of each search that is made in the box.
export function watchBox(go) {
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
    go(searchFor(addToQuery ? [...new Set([...asked().getAll("node"), node])] : [node]));
  }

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
}
