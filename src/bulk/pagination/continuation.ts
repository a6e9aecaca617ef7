// Writes the query for the next page of one connection, and for a smaller page.
import { buildOperation } from "../../builders/operation.js";
import { GqlRequestError } from "../../client/error.js";
import { type Place, start } from "../../errors/place.js";
import { type Field, field, inlineFragment, NONE, type Selection, type Value } from "../../language/nodes.js";
import { mapShared } from "../../language/substitute.js";
import type { Options } from "../../types/options.js";
import { readLiteral } from "../../values/literals.js";
import { declaration } from "../../variables/declaration.js";
import { argumentOf, named, plainValue } from "./connection.js";
import type { Helpers, WayField } from "./helpers.js";
import { listKeysOf } from "./join.js";
import type { Connection, Hop, Owner } from "./scan.js";

export type Refetch = (owner: Owner) => Options | undefined;

function withArgument<T extends Field>(node: T, name: string, value: Value): T {
  return {
    ...node,
    args: [...node.args.filter((other) => other.name !== name), { name, value, place: node.place }],
  };
}

function on(place: Place, type: string, selections: readonly Selection[]): readonly Selection[] {
  return type ? [inlineFragment(place, type, NONE, selections)] : selections;
}

/** The fields that lead to the connection's owner. */
function hopsTo(
  place: Place,
  { route, owner, fields }: Connection,
  refetch: Refetch | undefined,
): readonly Hop[] {
  if (route.from === "root") return route.hops;
  const options = refetch?.(owner);
  if (options) {
    const [root] = buildOperation("query", { ...options, fields: undefined }, {}).selections;
    return [{ on: "", field: root as Field }];
  }
  if (route.from === "nowhere") {
    const remedy = `Select id on ${owner.typename}, or pass refetch.`;
    throw new GqlRequestError(
      "INVALID_REQUEST",
      `"${fields[0].key}" has more pages, and is inside a list. ${remedy}`,
    );
  }
  const node = withArgument(field(place, "node", "node"), "id", readLiteral(place, route.from.id));
  return [{ on: "", field: node }, ...route.hops];
}

/** Asks for a connection from `cursor` on, and for nothing else. `keys` lead to it in the answer. */
export function continuationOf(
  connection: Connection,
  fields: readonly Field[],
  cursor: unknown,
  refetch: Refetch | undefined,
): { selections: readonly Selection[]; keys: string[] } {
  const place = start("paginate cursor");
  const { paging, owner } = connection;
  const [first] = fields;
  const { from } = paging.direction;
  // A literal fits a cursor of any type. A variable needs its type, which only the query can give.
  const given = argumentOf(first, from);
  const value =
    given?.kind === "variable"
      ? declaration(place, given.written, given.type, cursor)
      : readLiteral(place, cursor);

  const hops = hopsTo(place, connection, refetch);
  let selections = on(
    place,
    owner.typename,
    fields.map((each) => withArgument(each, from, value)),
  );
  for (const hop of [...hops].reverse()) selections = on(place, hop.on, [{ ...hop.field, selections }]);
  return { selections, keys: [...hops.map((hop) => hop.field.key), first.key] };
}

/** The connection's field with only what differs from page to page. */
export function pageFieldOf(connection: Connection, helpers: Helpers): Field {
  const { fields, inner, typename } = connection;
  const keys = [...listKeysOf(connection), ...named(inner, "pageInfo").map(([{ key }]) => key)];
  const { place } = fields[0];
  const selections = on(
    place,
    typename,
    keys.flatMap((key) => inner.get(key) ?? []),
  );
  return { ...fields[0], selections: [...selections, field(place, helpers.typename, "__typename")] };
}

function halveField(node: Field): Field {
  let halved = node;
  for (const name of (node as WayField).isPaged ? ["first", "last"] : []) {
    const size = plainValue(argumentOf(node, name));
    if (typeof size === "number" && size > 1)
      halved = withArgument(halved, name, { kind: "number", text: `${Math.ceil(size / 2)}` });
  }
  return halved;
}

/** Halves the pages of the outermost connections that have more than one item. Gives back `selections` if none has. */
export function halve(selections: readonly Selection[]): readonly Selection[] {
  return mapShared(selections, (node) => {
    const halved = node.kind === "field" ? halveField(node) : node;
    if (halved !== node) return halved;
    const inner = halve(node.selections);
    return inner === node.selections ? node : { ...node, selections: inner };
  });
}
