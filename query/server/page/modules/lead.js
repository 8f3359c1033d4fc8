// An answer in a few plain sentences.

import { color, isWalk } from "./request.js";
import { count, inCommon, keyCount, listed, named, nameOf, number } from "./words.js";

export function lead(result, info) {
  const nodes = result.query?.length ?? 0;
  const shared = result.scope ? inCommon(result, info, color(info)) : [];
  return [
    nodes > 0 ? where(result, nodes) : whole(result),
    nodes > 0 && standing(result),
    shared.length > 0 && `In common: ${shared.join("; ")}.`,
  ].filter(Boolean).join(" ");
}

function whole(result) {
  const key = count(keyCount(result), "key-member");
  if (result.cluster) return `It has ${count(result.scope_size, "node")}. Its most tightly knit part, which holds it together, is ${key}.`;
  return `These ${count(keyCount(result), "node")} are a tightly knit group of level ${number(result.key_k)}, with no tighter one inside it.`;
}

function where(result, nodes) {
  const [size, its] = [count(result.scope_size ?? 0, "node"), nodes > 1 ? "Their" : "Its"];
  switch (result.scope) {
    case "cluster": {
      const [are, clusters] = [nodes > 1 ? "They are all" : `${nameOf(named(result.query[0], result.names))} is`, result.clusters.length];
      return clusters > 1 ? `${are} in ${count(clusters, "cluster")}. Cluster ${result.cluster} has ${size}.` : `${are} in cluster ${result.cluster}, which has ${size}.`;
    }
    case "circle":
      return `${its} circle, the close-knit group around ${nodes > 1 ? "them" : "it"}, has ${size}.`;
    case "ego":
      return `${its} neighbourhood, with all who are tied to ${nodes > 1 ? "them" : "it"} directly, has ${size}.`;
  }
  return result.community_size ? `In the whole graph, ${its.toLowerCase()} community has ${count(result.community_size, "node")}.` : "";
}

// standing says how the nodes stand to the key-members.
function standing(result) {
  const key = `the ${count(keyCount(result), "key-member")}${isWalk(result.method) ? " that the walk found" : ""}`;
  const steps = result.explanation.paths.map((path) => (path?.length ?? 0) - 1);
  if (steps.length > 1) {
    const inside = result.query.filter((_, i) => steps[i] === 0).map((id) => nameOf(named(id, result.names)));
    return inside.length > 0 ? `${listed(inside)} ${inside.length > 1 ? "are" : "is"} among ${key}.` : `None of them is among ${key}.`;
  }
  const name = nameOf(named(result.query[0], result.names));
  if (steps[0] !== 0) return steps[0] > 0 ? `${name} is ${count(steps[0], "step")} from ${key}.` : `${name} is not among ${key}.`;
  if (isWalk(result.method)) return `${name} is among ${key}.`;
  return `${name} is number ${number(result.key_members.indexOf(result.query[0]) + 1)} of ${key}.`;
}
