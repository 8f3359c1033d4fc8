// The address holds all that the user has chosen, so any view can be shared. Its
// parameters have the API's names. Any that the page does not know is ignored.

// A subject is what a view is about, and a place is where the user is within that view.
// Both end with the view. The choices last from one view to the next.
const SUBJECT = ["node", "cluster", "peak"];
const PLACE = ["list", "k", "page", "matching"];
export const FILTERS = ["min-weight", "where", "without"];
export const SETTINGS = ["model", "connectivity", "method", "max-size", "hops", "iterations", "alpha", "refine"];
const KNOWN = [...SUBJECT, "scope", ...SETTINGS, ...FILTERS, "color", "sample", ...PLACE];

// A view has thousands of links, so the address is read only when it has changed.
let latest = {};

function choices() {
  const { search } = location;
  if (latest.search !== search) {
    const parameters = new URLSearchParams(search);
    latest = { search, values: Object.fromEntries(KNOWN.map((name) => [name, [...new Set(parameters.getAll(name))].filter(Boolean)])) };
  }
  return latest.values;
}

// allChosen returns each value of a parameter once, and chosen the first, or "".
export const allChosen = (name) => choices()[name];
export const chosen = (name) => allChosen(name)[0] ?? "";

export const hasSubject = () => SUBJECT.some(chosen);
export const pageNumber = () => (/^[1-9]\d{0,7}$/.test(chosen("page")) ? Number(chosen("page")) : 1);

// encode returns the query string of an object. It leaves out what is empty, and repeats a list.
export const encode = (values) => String(new URLSearchParams(
  Object.entries(values).flatMap(([name, value]) => [value].flat().filter(Boolean).map((each) => [name, each]))));

export const cleared = (names) => Object.fromEntries(names.map((name) => [name, ""]));

// address returns the present address with some parameters changed.
export const address = (changes) => `?${encode({ ...choices(), ...changes })}`;

// refined is for a change to the answer, which starts its lists again.
export const refined = (changes) => address({ page: hasSubject() ? "" : chosen("page"), ...changes });

// another returns the address of a view of another subject, or with none of the overview.
export const another = (changes) => address({ ...cleared([...SUBJECT, "scope", ...PLACE]), ...changes });

// searchFor keeps the scope, since a scope is chosen only in the view of a node.
export const searchFor = (nodes) => another({
  node: [...new Set(nodes)],
  scope: nodes.length > 0 && chosen("node") && chosen("scope") !== "cluster" ? chosen("scope") : "",
  without: allChosen("without").filter((node) => !nodes.includes(node)),
});

export const adding = (node) => searchFor([...allChosen("node"), node]);
export const without = (node) => refined({ without: [...new Set([...allChosen("without"), node])], node: allChosen("node").filter((id) => id !== node) });
