// Copying the link, and saving files. A file is what the view shows: it is made of the
// view's own answer, or it comes from the same build. No failure takes the view away.

import { get, Swapped, unreachable, Unreachable } from "./api.js";
import { element } from "./dom.js";
import { reload } from "./place.js";
import { isFiltered } from "./request.js";
import { number, sentence } from "./words.js";

const PATIENCE = 5000; // the milliseconds without a byte after which the server counts as silent

function button(text, onclick) {
  return Object.assign(element("button", { class: "button", type: "button" }, text), { onclick });
}

export class Downloads {
  #buttons = element("div", { class: "actions" });
  #notes = element("div", { role: "status", class: "notes" });
  #underWay = new Set(); // of file names

  constructor(host) {
    host.append(this.#buttons, this.#notes);
  }

  // offer takes files that have a label and a name, and either their text or a route and a request.
  offer(build, subject, files) {
    const stem = `${subject}${isFiltered() ? " filtered" : ""}`.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 100);
    if (this.#underWay.size === 0) this.#notes.replaceChildren();
    this.#buttons.replaceChildren(
      ...files.map((file) => button(file.label, () => this.#save(build, file, `${stem}-${file.name}`))),
      button("Copy link", () => this.#copyLink()),
    );
  }

  #note(...content) {
    if (this.#underWay.size === 0) this.#notes.replaceChildren();
    return this.#notes.appendChild(element("p", {}, ...content));
  }

  async #copyLink() {
    try {
      await navigator.clipboard.writeText(location.href);
      this.#note("The link is copied.");
    } catch {
      prompt("Copy this link:", location.href); // the clipboard needs HTTPS or loopback
    }
  }

  async #save(build, file, name) {
    if (this.#underWay.has(name)) return;
    const [stop, progress] = [new AbortController(), element("span", {})];
    const note = this.#note(`Saving ${name}… `, progress, " ", button("Cancel", () => stop.abort()));
    this.#underWay.add(name);
    try {
      const href = URL.createObjectURL(new Blob(file.route ? await receive(build, file, stop.signal, progress) : [file.text]));
      element("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      note.replaceChildren(`Saved ${name}.`);
    } catch (error) {
      note.className = stop.signal.aborted ? "" : "failed";
      note.replaceChildren(`${name} was not saved. `, ...(stop.signal.aborted ? [] : explain(error)));
    }
    this.#underWay.delete(name);
  }
}

// receive returns the parts of a file. A plain link could not carry the token.
async function receive(build, { route, request }, signal, progress) {
  const wait = () => setTimeout(() => (progress.textContent = "The server is not answering yet."), PATIENCE);
  let silence = wait();
  try {
    const reader = (await get(route, request, signal, build.info.build_id)).body.getReader();
    for (let parts = [], bytes = 0; ;) {
      const { done, value } = await reader.read().catch(unreachable);
      if (done) return parts;
      parts.push(value);
      progress.textContent = `${number(Math.ceil((bytes += value.length) / 1000))} kB`;
      clearTimeout(silence);
      silence = wait();
    }
  } finally {
    clearTimeout(silence);
  }
}

function explain(error) {
  if (error instanceof Swapped) return ["The index has been rebuilt, so the file would not match what you see. ", button("Show the new answer", reload)];
  return [error instanceof Unreachable ? "The server cannot be reached." : sentence(error.message)];
}
