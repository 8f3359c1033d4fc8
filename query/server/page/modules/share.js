// Copying the link, and downloads.

import { request } from "./address.js";
import { get } from "./api.js";
import { $, element } from "./dom.js";
import { showError } from "./problems.js";

export function watchSharing() {
  $("copy").onclick = async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      $("copy").textContent = $("status").textContent = "Copied";
    } catch {
      prompt("Copy this link:", location.href); // the clipboard needs HTTPS or loopback
    }
  };
  for (const button of document.querySelectorAll("[data-output]")) {
    button.onclick = () => download(button.dataset.output).catch(showError);
  }
}

// A download goes through fetch, since a plain link cannot carry the token.
async function download(output) {
  const href = URL.createObjectURL(await (await get("key-members", [...request(), ["output", output]])).blob());
  element("a", { href, download: output === "edges" ? "community-edges.csv" : `key-members.${output}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
