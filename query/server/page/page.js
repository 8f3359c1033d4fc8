// The page's one loop: the address changes, and the view that it describes is loaded.

import { hasSubject } from "./modules/address.js";
import { showAnswer } from "./modules/answer.js";
import { openBuild, Swapped } from "./modules/api.js";
import { $ } from "./modules/dom.js";
import { offerFilters, showFilters } from "./modules/filters.js";
import { showOverview } from "./modules/overview.js";
import { watchAddress } from "./modules/place.js";
import { showError, showSilence } from "./modules/problems.js";
import { showSettings } from "./modules/settings.js";
import { showSubject } from "./modules/subject.js";
import { count } from "./modules/words.js";
import "./modules/box.js";

// The milliseconds after which the server counts as silent. It describes its index at
// once, and by default it ends a search after 10 s. The page waits on all the same.
const PATIENCE = { index: 3000, view: 12_000 };

const main = document.querySelector("main");
let loading = new AbortController();

// load reports whether it has shown its view, rather than given way to a later one.
async function load(retries = 2) {
  loading.abort();
  const { signal } = (loading = new AbortController());
  const awaitServer = (wait) => setTimeout(() => signal.aborted || (showSubject(), showSilence()), wait);
  let silence = awaitServer(PATIENCE.index);
  main.ariaBusy = "true";
  showFilters();
  try {
    const build = await openBuild(signal);
    clearTimeout(silence);
    silence = awaitServer(PATIENCE.view);
    showBuild(build.info);
    showSettings(build.info);
    await offerFilters(build);
    await (hasSubject() ? showAnswer(build) : showOverview(build));
  } catch (error) {
    if (signal.aborted) return false;
    if (error instanceof Swapped && retries > 0) return load(retries - 1);
    showSubject();
    showError(error);
  } finally {
    clearTimeout(silence);
  }
  if (!signal.aborted) main.ariaBusy = "false";
  return !signal.aborted;
}

function showBuild(info) {
  const built = new Date(info.built_at).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  $("build").textContent = `${count(info.nodes, "node")} and ${count(info.edges, "edge")}. Build ${info.build_id}, made ${built}.`;
}

watchAddress(load);
