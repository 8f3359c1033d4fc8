// The filters: forms that add them, and a bar that shows each for as long as it applies.

import { allChosen, chosen, cleared, FILTERS, refined, without } from "./address.js";
import { get } from "./api.js";
import { combobox } from "./combobox.js";
import { $, element, item, option, removable } from "./dom.js";
import { stay } from "./place.js";
import { nameOf, number, visible } from "./words.js";

const COMPARISONS = { "=": "is", "!=": "is not", ">=": "is at least", "<=": "is at most", ">": "is above", "<": "is below" };

let attributes = [];
let offered; // the build that the forms are for

function wordCondition(condition) {
  const [, name, comparison, value] = condition.match(/^(.*?)\s*(!=|>=|<=|=|<|>)=?\s*(.*)$/s) ?? [];
  return visible(name ? `${name} ${COMPARISONS[comparison]} ${value.replace(/^"(.+)"$/s, "$1")}` : condition);
}

// showFilters shows those of the address. It names any of the nodes that is left out.
export function showFilters(nodes = []) {
  const words = {
    "min-weight": (weight) => `weight is at least ${visible(weight)}`,
    where: wordCondition,
    without: (id) => `without ${nameOf(nodes.find((node) => node.id === id) ?? { id })}`,
  };
  const chips = FILTERS.flatMap((name) => allChosen(name).map((value) =>
    removable(words[name](value), refined({ [name]: allChosen(name).filter((other) => other !== value) }))));
  const all = chips.length > 1 ? [item(element("a", { href: refined(cleared(FILTERS)) }, "Remove all"))] : [];
  $("applied-list").replaceChildren(...chips, ...all);
  $("applied").hidden = chips.length === 0;
  $("min-weight").value = chosen("min-weight");
}

// offerFilters shows the forms for what the index holds.
export async function offerFilters(build) {
  const { weights, build_id: id, named } = build.info;
  if (offered !== id) {
    [offered, attributes] = [id, build.info.attributes ?? []];
    $("by-weight").hidden = !weights;
    $("weights").textContent = weights ? `They run from ${number(weights.min)} to ${number(weights.max)}, with a median of ${number(weights.median)}.` : "";
    $("by-attribute").hidden = attributes.length === 0;
    $("attribute").replaceChildren(...attributes.map((a) => option(a.name)));
    if (attributes.length > 0) offerValues();
  }
  if (!named || !chosen("without")) return;
  const found = await Promise.all(allChosen("without").map((prefix) => build.json("nodes", { prefix })));
  showFilters(found.flatMap(({ nodes }) => nodes));
}

async function offerValues() {
  const { name, type } = attributes[$("attribute").selectedIndex];
  $("comparison").replaceChildren(...Object.entries(COMPARISONS).slice(0, type === "text" ? 2 : undefined).map(([sign, text]) => option(sign, text)));
  // The values are a nicety: any can be typed.
  const { values = [] } = await get("attribute", { name }).then((response) => response.json()).catch(() => ({}));
  if ($("attribute").value === name) $("values").replaceChildren(...values.map((value) => option(value, "")));
}

function onApply(form, control, addressOf) {
  form.onsubmit = (event) => {
    event.preventDefault();
    stay(addressOf(), control);
  };
}

function leaveOut(node) {
  $("without").value = "";
  return without(node);
}

const takeNode = combobox($("without"), (node) => stay(leaveOut(node), $("without")));
$("attribute").onchange = offerValues;
onApply($("by-node"), $("without"), () => leaveOut(takeNode()));
onApply($("by-weight"), $("min-weight"), () => refined({ "min-weight": $("min-weight").value }));
onApply($("by-attribute"), $("value"), () => {
  const value = $("value").value.trim().replace(/^[=<>"'].*/s, '"$&"'); // in quotes, a sign is part of the value
  $("value").value = "";
  return refined({ where: [...new Set([...allChosen("where"), $("attribute").value + $("comparison").value + value])] });
});
