// Numbers, names and the server's messages, as the page words them.

export const number = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 }).format;
export const count = (n, thing) => `${number(n)} ${thing}${n === 1 ? "" : "s"}`;
export const listed = (texts) => new Intl.ListFormat("en-GB").format(texts);

// percent rounds a share, but never to none or all of what is neither.
export const percent = (share) => (share > 0 && share < 0.005 ? "under 1%" : share >= 0.995 && share < 1 ? "over 99%" : `${Math.round(100 * share)}%`);

// visible spells out the characters that would hide or reorder text.
export const visible = (text) =>
  String(text).replace(/(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (c) => `\\u${c.codePointAt(0).toString(16).padStart(4, "0")}`);

// own looks up a key that may be any text, such as "constructor".
export const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);

export const named = (id, names) => ({ id, name: own(names, id) });
export const nameOf = (node) => visible(node.name || node.id);

export const keyCount = (result) => result.key_member_count ?? result.key_members?.length ?? 0;
export const scopeName = (scope) => ({ ego: "neighbourhood", graph: "whole graph" })[scope ?? "graph"] ?? scope;

// rule says what a level asks of a group.
export function rule(model, k) {
  if (model === "core") return `each node has ${count(k, "neighbour")} or more`;
  return k > 2 ? `each edge is in ${count(k - 2, "triangle")} or more` : "an edge need be in no triangle";
}

// inCommon words what the members of a group share. A value counts if two of them have it
// and, as on the map, a tenth. But unless its attribute colours them, it must also be far
// commoner there than any is in the whole graph.
export function inCommon(group, info, color) {
  return (info.attributes ?? []).flatMap(({ name, commonest_nodes: most }) => {
    const [{ value, share = 0 } = {}, usual] = [own(group.in_common, name), most / info.nodes];
    const least = name === color ? 0.1 : Math.max(0.2, Math.min(2 * usual, (1 + usual) / 2));
    return share >= least && share * (group.size ?? group.scope_size) > 1.5 ? [`${visible(name)} ${visible(value)}, ${percent(share)}`] : [];
  });
}

// The server names options as the API does. These are the page's own words for them.
const PAGE_WORDS = [
  [/was built with --level bounds, and holds no \w+/g, "holds only estimates of the levels"],
  [/holds no (trussness|coreness)/g, "holds no levels for this model"],
  [/the methods auto and walk need none/g, "the exact methods and the guided walk need none"],
  [/ in the scope\b/g, " here"],
  [/\bis k=/g, "is "],
  [/use method auto/g, "choose the method “Exact where possible”"],
  [/max-size sets it/g, "“Most nodes in a circle”, under Advanced, sets it"],
  [/max-size/g, "“Most nodes in a circle”"],
  [/^min-weight/g, "the least weight"],
  [/^without names/g, "the filter “Without this node” names"],
  [/use scope circle|use a scope/g, "look at the circle"],
  [/scope circle looks/g, "their circle looks"],
  [/^the query is/g, "what you searched for is"],
  [/\b(the|its|this) query\b/g, "$1 search"],
  [/^no exact answer: /g, ""],
];

// sentence makes a sentence of a message. It leaves what the message quotes as it is.
export function sentence(message) {
  const reworded = (part, i) => (i % 2 ? part : PAGE_WORDS.reduce((text, [from, to]) => text.replace(from, to), part));
  const text = message.split(/("(?:[^"\\]|\\.)*")/).map(reworded).join("");
  return visible(text.replace(/^(a|the|no|there|this|too|what|unknown) /, (word) => word[0].toUpperCase() + word.slice(1))).replace(/[.?]?$/, (end) => end || ".");
}
