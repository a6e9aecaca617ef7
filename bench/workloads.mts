// Each workload is a neutral tree, which forms.mts writes in each library's own form.

export interface Variable {
  argument: string;
  name: string;
  type: string;
  value: unknown;
}

export interface Field {
  name: string;
  alias: string | undefined;
  variables: Variable[];
  fields: Node[];
}

/** A leaf is just its name. */
export type Node = string | Field;

type Roots = (seed: number) => Field[];

export interface Workload {
  roots: Roots;
  /** The same request with the names kept apart by hand, for the peers, which would give wrong results for `roots`. */
  apart?: Roots;
  /** Whether gql-braid gets the roots as `{ name: options }`. */
  isNamed?: boolean;
}

const int = (argument: string, value: number, name: string = argument): Variable => ({
  argument,
  name,
  type: "Int",
  value,
});
const text = (argument: string, value: string): Variable => ({
  argument,
  name: argument,
  type: "String",
  value,
});
const field = (name: string, fields: Node[], variables: Variable[] = [], alias?: string): Field => ({
  name,
  alias,
  variables,
  fields,
});
const times = (count: number, make: (index: number) => Field): Field[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function page(seed: number): Field[] {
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

function book(id: number, variable: string, alias?: string): Field {
  return field(
    "book",
    ["id", "title", "year", field("shop", ["id", "city"])],
    [int("id", id, variable)],
    alias,
  );
}

/** The caller keeps names apart, as the peers need. */
const merge =
  (count: number): Roots =>
  (seed) =>
    times(count, (index) => book(seed * count + index, `id${index}`, `b${index}`));

/** Each root has an alias, and a variable `id` with a value of its own. */
const collide = (count: number): Workload => ({
  roots: (seed) => times(count, (index) => book(seed * count + index, "id", `b${index}`)),
  apart: merge(count),
});

const SIZES = [2, 10, 100];

export const workloads: Record<string, Workload> = {
  "one field": { roots: (seed) => [field("book", ["title"], [int("id", seed)])] },
  page: { roots: page },
  "merge 10": { roots: merge(10) },
  "merge 100": { roots: merge(100) },
  "merge 1,000": { roots: merge(1000) },
  ...Object.fromEntries(SIZES.map((count) => [`collide ${count}`, collide(count)])),
  ...Object.fromEntries(SIZES.map((count) => [`named ${count}`, { ...collide(count), isNamed: true }])),
  "no aliases 1,000": { roots: (seed) => times(1000, (index) => book(seed * 1000 + index, "id")) },
};
