// The search box.

import { adding, chosen, searchFor } from "./address.js";
import { combobox } from "./combobox.js";
import { $ } from "./dom.js";
import { go } from "./place.js";

const box = $("node");
const take = combobox(box, submit, () => chosen("node") !== "");

async function submit(node, add) {
  $("hint").textContent = node ? "" : "Type a node's name or id, or the start of any word in it.";
  box.focus();
  if (!node) return;
  const text = box.value;
  box.select(); // so that typing on starts afresh
  // A phone's keyboard would cover the answer for as long as the box has the focus.
  await go(add ? adding(node) : searchFor([node]), { keepFocus: !matchMedia("(pointer: coarse)").matches });
  if (!$("answer").hidden && box.value === text) box.value = ""; // a text that found nothing stays, to be put right
}

let shifted = false; // whether Shift+Enter is being pressed

$("search").onsubmit = (event) => {
  event.preventDefault();
  submit(take(), shifted);
  shifted = false;
};
$("add").onclick = () => submit(take(), true);
box.oninput = () => ($("hint").textContent = "");
box.addEventListener("keydown", (event) => (shifted = event.key === "Enter" && event.shiftKey));
