// A later page of a list inside a list is reached by fetching its owner again: the object that has the list.
import { buildOperation } from "../../builders/operation.js";
import { GqlRequestError } from "../../client/error.js";
import { type Field, field } from "../../language/nodes.js";
import { withArgument } from "./arguments.js";
import type { CrawlSettings, Owner } from "./options.js";
import { quotePath, valueAt } from "./paths.js";
import type { Found, Hop } from "./scan.js";

/** How to fetch the owner of one list. */
export interface Refetch {
  /** The root field, and the type of the object that it gives. */
  readonly root: Hop;
  readonly typename: string;
  /** The fields from that object to the list's owner. */
  readonly hops: readonly Hop[];
  /** What to tell the user if the server refuses the root field. */
  readonly advice: string | undefined;
  /** Shared by all lists that are reached in the same way. */
  readonly way: Way;
}

/** What a crawl has learnt about one way of fetching owners. */
export interface Way {
  /** Whether the root field gives an interface or a union, so that the query needs `... on Type`. */
  needsCondition: boolean;
  state: "untried" | "works" | "refused";
  /** Until the way is known to work, lists use it one at a time. This is the end of their queue. */
  turn: Promise<unknown>;
}

/** Gives `undefined` for a list that is in no other list. Throws if the owner cannot be fetched. */
export type FindRefetch = (list: Found) => Refetch | undefined;

function nodeAdvice({ path }: Found, typename: string): string {
  const example = `{ ${typename}: "${typename.charAt(0).toLowerCase()}${typename.slice(1)}" }`;
  return `${quotePath(path)} is inside a list, so its owner was asked for by node(id:). If the server has no such field, pass refetch, such as ${example}.`;
}

export function createOwners({ refetch, guide }: CrawlSettings): FindRefetch {
  const ways = new Map<string, Way>();

  function wayFor({ path }: Found, typename: string, { name }: Field): Way {
    const key = `${path} ${typename} ${name}`;
    const way = ways.get(key) ?? {
      needsCondition: name === "node",
      state: "untried",
      turn: Promise.resolve(),
    };
    ways.set(key, way);
    return way;
  }

  function refuseUnreachable({ owner, fields, path }: Found): never {
    const remedy = guide
      ? `The schema has no root field that gives a ${owner.typename} by its id, so pass refetch.`
      : `Select id on ${owner.typename}, or pass refetch as a function.`;
    const message = `"${fields[0].key}" has more pages, and is inside a list at ${quotePath(path)}. ${remedy}`;
    throw new GqlRequestError("INVALID_REQUEST", message);
  }

  /** The root field for an object with an id: the one that `refetch` names, the schema's, or else `node`. */
  function rootFor(list: Found, { typename, id }: Owner): Pick<Refetch, "root" | "advice"> {
    const { place } = list.fields[0];
    const name = valueAt(refetch, [typename]) as string | undefined;
    if (name || !guide) {
      const root = withArgument(field(place, name ?? "node", name ?? "node"), ["id"], id);
      return { root: { on: "", field: root }, advice: name ? undefined : nodeAdvice(list, typename) };
    }
    const root = guide.fieldFor(typename, id, list.path);
    const idName = guide.idNameOf(typename) ?? "id";
    // A field that was chosen by its type alone may give another object, as `parent(id:)` would, so the id is compared.
    const check = {
      on: root.name === "node" ? typename : "",
      field: field(place, idName, idName),
      value: id,
    };
    return { root: { on: "", field: root, id: check }, advice: undefined };
  }

  return (list) => {
    const { route, owner } = list;
    if (route.from === "root") return undefined;
    const options = typeof refetch === "function" ? refetch(owner) : undefined;
    if (options) {
      const root = buildOperation("query", { ...options, fields: undefined }, {}).selections[0] as Field;
      const { typename } = owner;
      return {
        root: { on: "", field: root },
        typename,
        hops: [],
        advice: undefined,
        way: wayFor(list, typename, root),
      };
    }
    if (route.from === "nowhere") return refuseUnreachable(list);
    const { typename } = route.from;
    const { root, advice } = rootFor(list, route.from);
    return { root, typename, hops: route.hops, advice, way: wayFor(list, typename, root.field) };
  };
}

/**
 * Lets one list at a time try a way, until it has worked once, so that a way which the server refuses is not tried
 * for every owner. `attempt` resolves to whether it worked. Resolves to `false` for an optional page on a refused way.
 */
export function takeTurn(way: Way, isOptional: boolean, attempt: () => Promise<boolean>): Promise<boolean> {
  const turn = way.turn.then(async () => {
    if (way.state === "refused" && isOptional) return false;
    if (way.state !== "works") way.state = (await attempt()) ? "works" : "refused";
    return true;
  });
  way.turn = turn.catch(() => undefined);
  return turn;
}
