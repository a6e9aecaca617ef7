// A later page of a list inside a list is reached by fetching its owner again: the object that has the list.
import { buildOperation } from "../../builders/operation.js";
import { GqlRequestError } from "../../failures/error.js";
import { type Field, field } from "../../language/nodes.js";
import type { Options } from "../../types/options.js";
import type { CrawlSettings, Owner } from "../options.js";
import { quotePath, valueAt } from "../paths.js";
import { withArgument } from "../plan/arguments.js";
import type { FoundList, Step } from "../scan.js";
import { refetchAdvice } from "../schema/root-fields.js";
import type { Next } from "../walk/end.js";

/** How to fetch the owner of one list. */
export interface Refetch {
  /** The fields that lead to the owner. The first is a root field, which gives an object of the type `typename`. */
  readonly steps: readonly Step[];
  readonly typename: string;
  /** What to tell the user if the server refuses the root field. */
  readonly advice?: string | undefined;
  /** Shared by all lists at the same path whose owners are fetched with the same root field. */
  readonly state: RefetchState;
}

/** What a crawl has learnt about fetching the owners at one path with one root field. */
class RefetchState {
  private status: "untried" | "works" | "refused" = "untried";
  /** Until the root field is known to work, lists try it one at a time. This promise is the end of their queue. */
  private turn: Promise<unknown> = Promise.resolve();

  /** `needsCondition` says that the root field gives an interface or a union, so that the query needs `... on Type`. */
  constructor(public needsCondition: boolean) {}

  /**
   * Lets one list at a time call `attempt`, until the root field has worked once. So a server with no `node` field is
   * asked for it once, not for each of 300 owners. Resolves to whether the list should go on, which is `false` only for
   * a look (see `Next`) after the root field was refused. Any other page would bring an error that names `refetch`.
   */
  takeTurn(next: Next, attempt: () => Promise<boolean>): Promise<boolean> {
    const turn = this.turn.then(async () => {
      if (this.status === "refused" && next.reason === "look") return false;
      if (this.status !== "works") this.status = (await attempt()) ? "works" : "refused";
      return true;
    });
    this.turn = turn.catch(() => undefined);
    return turn;
  }
}

function nodeAdvice({ path }: FoundList, typename: string): string {
  const example = `{ ${typename}: "${typename.charAt(0).toLowerCase()}${typename.slice(1)}" }`;
  return `${quotePath(path)} is inside a list, so its owner was asked for by node(id:). If the server has no such field, pass refetch, such as ${example}.`;
}

function refuseUnreachable({ owner, fields, path }: FoundList, { guide }: CrawlSettings): never {
  const plain = `Select id on ${owner.typename}, or pass refetch as a function.`;
  const message = `"${fields[0].key}" has more pages, and is inside a list at ${quotePath(path)}. `;
  const remedy = guide ? refetchAdvice(guide.lookup, owner.typename) : plain;
  throw new GqlRequestError("INVALID_REQUEST", message + remedy);
}

function byOptions(options: Options, { typename }: Owner): Omit<Refetch, "state"> {
  const root = buildOperation("query", { ...options, fields: undefined }, {}).selections[0] as Field;
  return { steps: [{ on: "", field: root }], typename };
}

export class Owners {
  private readonly states = new Map<string, RefetchState>();

  constructor(private readonly settings: CrawlSettings) {}

  /** Gives `undefined` for a list that is in no other list. Throws if the owner cannot be fetched. */
  refetchFor(list: FoundList): Refetch | undefined {
    const { refetch } = this.settings;
    const { route, owner, path } = list;
    if (route.from === "root") return undefined;
    const options = typeof refetch === "function" ? refetch(owner) : undefined;
    const found = options ? byOptions(options, owner) : this.byId(list);
    const { name } = found.steps[0].field;
    const key = `${path} ${found.typename} ${name}`;
    const state = this.states.get(key) ?? new RefetchState(name === "node");
    this.states.set(key, state);
    return { ...found, state };
  }

  /** For an object with an id, the root field is the one that `refetch` names, the schema's, or else `node`. */
  private byId(list: FoundList): Omit<Refetch, "state"> {
    const { refetch, guide } = this.settings;
    const { from, steps } = list.route;
    if (typeof from === "string") return refuseUnreachable(list, this.settings);
    const { typename, id } = from;
    const { place } = list.fields[0];
    const name = valueAt(refetch, [typename]) as string | undefined;
    if (name || !guide) {
      const root = withArgument(field(place, name ?? "node", name ?? "node"), ["id"], id);
      const advice = name ? undefined : nodeAdvice(list, typename);
      return { steps: [{ on: "", field: root }, ...steps], typename, advice };
    }
    const root = guide.fieldFor(typename, id, list.path.slice(0, -1 - steps.length));
    const key = guide.idNameOf(typename) ?? "id";
    // A field that was chosen by its type alone may give another object, as `parent(id:)` would, so the id is compared.
    const check = { on: root.name === "node" ? typename : "", field: field(place, key, key), value: id };
    return { steps: [{ on: "", field: root, id: check }, ...steps], typename };
  }
}
