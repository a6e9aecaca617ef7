// Each workload is a neutral tree, which forms.mjs writes in each library's own form.
// A node is a leaf's name, or { name, alias, variables: [{ argument, name, type, value }], fields }.

const int = (argument, value, name = argument) => ({ argument, name, type: "Int", value });
const text = (argument, value) => ({ argument, name: argument, type: "String", value });
const field = (name, fields, variables = [], alias = undefined) => ({ name, alias, variables, fields });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function page(seed) {
  const author = field("author", ["id", "name", "avatar"]);
  const reviews = field("reviews", ["id", "stars", "body", author], [int("last", 3 + seed)]);
  const books = field(
    "books",
    ["id", "title", "year", "price", "inStock", reviews],
    [int("first", 10 + seed), text("after", `cursor-${seed}`)],
  );
  const owner = field("owner", ["id", "name", "email"]);
  const id = { argument: "id", name: "id", type: "ID!", value: `shop-${seed}` };
  return [
    field("shop", ["id", "name", "city", "country", "rating", owner, books], [id, text("lang", `l${seed}`)]),
  ];
}

function book(id, variable, alias) {
  return field(
    "book",
    ["id", "title", "year", field("shop", ["id", "city"])],
    [int("id", id, variable)],
    alias,
  );
}

/** The caller keeps names apart, as the peers need. */
const merge = (count) => (seed) =>
  times(count, (index) => book(seed * count + index, `id${index}`, `b${index}`));

export const workloads = {
  "one field": (seed) => [field("book", ["title"], [int("id", seed)])],
  page,
  "merge 10": merge(10),
  "merge 100": merge(100),
  "merge 1,000": merge(1000),
  "collide 1,000": (seed) => times(1000, (index) => book(seed * 1000 + index, "id")),
};
