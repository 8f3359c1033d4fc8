// The page's one loop: the address changes, and the view that it describes is loaded.

import { asked } from "./modules/address.js";
import { showSearch } from "./modules/answer.js";
import { openBuild, Swapped } from "./modules/api.js";
import { watchBox } from "./modules/box.js";
import { $, count } from "./modules/dom.js";
import { showOverview } from "./modules/overview.js";
import { showError } from "./modules/problems.js";
import { showQuery, showSettings, watchSettings } from "./modules/query.js";
import { watchSharing } from "./modules/share.js";

const main = document.querySelector("main");
let loading = new AbortController();

async function load(retries = 2) {
  loading.abort();
  const { signal } = (loading = new AbortController());
  const nodes = asked().getAll("node");
  main.ariaBusy = "true";
  showSettings();
  if (nodes.length === 0) showQuery([]);
  try {
    const build = await openBuild(signal);
    showIndex(build.info);
    await (nodes.length ? showSearch(build) : showOverview(build));
  } catch (error) {
    if (signal.aborted) return;
    if (error instanceof Swapped && retries > 0) return load(retries - 1);
    showQuery(nodes);
    showError(error);
  }
  if (!signal.aborted) main.ariaBusy = "false";
}

function showIndex(info) {
  const level = info.level === "bounds" ? " · bounds only, so whole-graph answers are approximate" : "";
  $("index").textContent = `${count(info.nodes, "node")} · ${count(info.edges, "edge")}${level}`;
  const built = new Date(info.built_at).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  $("build").textContent = `Build ${info.build_id}, made ${built}`;
}

function go(address) {
  const target = new URL(address, location);
  if (target.href !== location.href) history.pushState(null, "", target);
  return load();
}

// Links within the page load in place, and leave the keyboard somewhere sensible.
main.onclick = async (event) => {
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.ariaDisabled) return;
  const inLadder = $("ladder").contains(link);
  await go(link.getAttribute("href"));
  if (link.isConnected && link.checkVisibility()) return;
  const rung = inLadder && !$("answer").hidden && $("ladder").querySelector("[aria-current]");
  if (rung) return rung.focus();
  (document.querySelector(".view:not([hidden]) h2[tabindex]") ?? $("node")).focus({ preventScroll: true });
  scrollTo(0, 0);
};

$("login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", $("token").value.trim());
  $("token").value = "";
  $("node").focus();
  load();
};

$("retry").onclick = () => load();
addEventListener("popstate", () => load());
watchBox(go);
watchSettings(go);
watchSharing();
load();
