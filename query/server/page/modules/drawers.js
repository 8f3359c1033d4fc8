// The buttons that open and close the filters and the advanced settings.

import { $ } from "./dom.js";

export function setOpen(id, open) {
  $(id).hidden = !open;
  document.querySelector(`[aria-controls="${id}"]`).ariaExpanded = String(open);
}

for (const button of document.querySelectorAll(".toggles button")) {
  const id = button.getAttribute("aria-controls");
  button.onclick = () => setOpen(id, $(id).hidden);
}
