// The advanced settings. Each control shows what is in force, and is off while it has no say.

import { chosen, refined, SETTINGS } from "./address.js";
import { $ } from "./dom.js";
import { setOpen } from "./drawers.js";
import { stay } from "./place.js";
import { allows, common, forcedConnectivity, search } from "./request.js";

const DEFAULTS = { model: "truss", connectivity: "edge", method: "auto", "max-size": "" };

export function showSettings(info) {
  const request = chosen("node") ? search(info.clusters ? "cluster" : "circle") : common();
  for (const [name, value] of Object.entries(DEFAULTS)) $(name).value = request[name] || value;
  for (const option of $("method").options) option.disabled = !allows(option.value);
  $("method").disabled = !chosen("node");
  $("connectivity").disabled = forcedConnectivity() !== "";
  if (SETTINGS.some(chosen)) setOpen("advanced", true); // a setting in force is never out of sight
}

// showCircleSize offers the circle's limit in the view of a circle.
export function showCircleSize(scope) {
  $("max-size").disabled = scope !== "circle";
  $("max-size").value = scope === "circle" ? chosen("max-size") : "";
}

for (const [name, byDefault] of Object.entries(DEFAULTS)) {
  const control = $(name);
  control.onchange = () => control.reportValidity() &&
    stay(refined({ [name]: control.value === byDefault ? "" : control.value, ...(name === "model" && { k: "" }) }), control);
}
