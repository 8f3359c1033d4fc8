// A box for a node, which suggests nodes as the user types.

import { get } from "./api.js";
import { element, label } from "./dom.js";

const MOST_SUGGESTED = 12;

// combobox calls onChoose with the id of a clicked suggestion, and with whether it is to
// be added, which canAdd offers. It returns a function that closes the suggestions and
// gives the highlighted node, or else the text.
export function combobox(input, onChoose, canAdd = () => false) {
  const list = element("ul", { id: `${input.id}-suggestions`, role: "listbox", "aria-label": "Matching nodes", tabindex: -1, hidden: "" });
  input.after(list);
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off", autocapitalize: "off", spellcheck: false });
  input.setAttribute("aria-controls", list.id);
  let [asking, nodes, highlighted, typed] = [new AbortController(), [], -1, ""];
  const textAt = (i) => (i < 0 ? typed : nodes[i].name || nodes[i].id);

  function setOpen(open) {
    asking.abort();
    list.hidden = !open;
    input.ariaExpanded = String(open);
    if (!open) input.removeAttribute("aria-activedescendant");
  }

  function highlight(i) {
    input.value = textAt((highlighted = i));
    [...list.children].forEach((option, j) => (option.ariaSelected = String(i === j)));
    if (i < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[i].id);
    list.children[i].scrollIntoView({ block: "nearest" });
  }

  async function suggest() {
    asking.abort();
    const { signal } = (asking = new AbortController());
    [typed, highlighted] = [input.value, -1];
    // Suggestions are a nicety: if they fail, the search itself will say why.
    const found = typed.trim() && await get("nodes", { prefix: typed.trimStart(), limit: MOST_SUGGESTED }, signal).then((r) => r.json()).catch(() => "");
    if (signal.aborted) return;
    [nodes, highlighted] = [found.nodes ?? [], -1];
    list.replaceChildren(...nodes.map((node, i) => element("li", { id: `${list.id}-${i}`, role: "option", "aria-selected": "false" },
      element("span", {}, ...label(node)), canAdd() && element("span", { class: "button add", "aria-hidden": "true" }, "Add"))));
    input.removeAttribute("aria-activedescendant");
    setOpen(nodes.length > 0);
  }

  input.addEventListener("input", suggest);
  input.addEventListener("click", () => list.hidden && suggest());
  input.addEventListener("blur", () => setOpen(false));
  addEventListener("popstate", () => setOpen(false));
  input.addEventListener("keydown", (event) => {
    const places = nodes.length + 1; // the box itself is one
    const step = { ArrowDown: 1, ArrowUp: places - 1 }[event.key];
    if (event.isComposing || (step === undefined && event.key !== "Escape")) return;
    event.preventDefault();
    if (step === undefined) {
      if (!list.hidden) highlight(-1);
      setOpen(false);
    } else if (list.hidden) {
      suggest();
    } else {
      highlight(((highlighted + 1 + step) % places) - 1);
    }
  });
  list.onmousedown = (event) => event.preventDefault(); // keeps the focus in the box
  list.onclick = (event) => {
    const node = nodes[[...list.children].indexOf(event.target.closest("li"))];
    setOpen(false);
    if (node) onChoose(node.id, event.shiftKey || event.target.matches(".add"));
  };
  return () => {
    setOpen(false);
    return highlighted >= 0 && input.value === textAt(highlighted) ? nodes[highlighted].id : input.value.trim();
  };
}
