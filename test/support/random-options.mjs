// Seeded options for tracker.graphql, in every form that the builders take. Names and values come from small
// pools, so that they collide.
import { readFileSync } from "node:fs";
import { enumValue, fragment, rawValue, variable } from "gql-braid";
import { buildSchema, getNamedType, isAbstractType, isCompositeType } from "graphql";
import { withResolvers } from "./resolvers.mjs";

export const trackerPath = new URL("tracker.graphql", import.meta.url).pathname;
export const tracker = buildSchema(readFileSync(trackerPath, "utf8"));

// Each write shows in the log and in its own result. `charge` edits its input, as resolvers do.
const write = (name) => (_, args, context) => context.log.push(`${name}${JSON.stringify(args)}`);
const { account, createCart, charge } = tracker.getMutationType().getFields();
for (const field of Object.values(tracker.getType("Account").getFields())) {
  field.resolve = (...call) => write(field.name)(...call) && call[1].n;
}
account.resolve = () => ({});
createCart.resolve = (...call) => write("createCart")(...call) && { seed: 1 };
charge.resolve = (...call) => write("charge")(...call) && ++call[1].input.amount;
withResolvers(tracker);

class Zoned extends Date {
  constructor(zone) {
    super(0);
    this.toJSON = () => `1970-01-01T0${zone}:00:00+0${zone}:00`;
  }
}

const VALUES = {
  Int: [1, 2],
  "Int!": [1, 2],
  "ID!": ["a", "b"],
  String: ["fr", "de", new Date(0), new Zoned(1)],
  JSON: [{ year: 1, title: 1 }, { title: 1, year: 1 }, [1], "x"],
  Filter: [
    { year: 1 },
    { state: "OPEN", any: [{ year: 2 }] },
    { year: 1, title: "x" },
    { title: "x", year: 1 },
  ],
  Ref: [{ id: "a" }, { number: 1 }],
  "Charge!": [{ amount: 1 }, { amount: 2, notes: { a: 1 } }],
  "[[Int!]]": [[[1], [2]], []],
};
const NAMES = ["n", "n_2", "first", "lang"];
const MISTAKES = [
  5,
  "a b {",
  { id: true },
  "nope",
  "...Missing",
  { operation: "id", feilds: [] },
  "x: id x: __typename",
  "title(lang: $nope)",
];
const WRONG_VALUES = [
  null,
  "x",
  1.5,
  2 ** 31,
  [[1]],
  {},
  { id: "a", number: 1 },
  { nope: 1 },
  enumValue("NOPE"),
  true,
];

/**
 * `isTyped` leaves types to a generated builder. `isWild` adds references between roots, unused variables
 * and mistakes, so that a root may mean nothing alone.
 * @returns {{ kind: "query" | "mutation", roots: unknown[], config: object }}
 */
export function randomInput(random, { isTyped = false, isWild = false } = {}) {
  const chance = (odds) => random() < odds;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make);
  const config = { variables: {}, fragments: [] };
  const embedded = [];
  const kind = chance(0.3) ? "mutation" : "query";

  function described(type, more = {}) {
    if (!type.endsWith("!") && chance(0.1)) return { value: null, ...(isTyped && { type }), ...more };
    const value = pick(VALUES[type]);
    const isBare = isTyped ? type !== "JSON" || !more.name : type === "Int" || type === "String";
    if (isBare) return more.name ? { value, ...more } : value;
    return type === "Int!" && chance(0.3)
      ? { type: "Int", default: value, ...more }
      : { type, value, ...more };
  }

  function literal(type) {
    if (isWild && chance(0.04)) return pick(WRONG_VALUES);
    if (chance(0.4)) return variable(pick(NAMES), described(type));
    if (type === "Filter" && chance(0.5))
      return { state: isTyped ? "OPEN" : enumValue("OPEN"), year: literal("Int") };
    if (type === "Ref" && chance(0.5))
      return { number: variable(pick(NAMES), isTyped ? 1 : { value: 1, required: true }) };
    return type === "Int" && chance(0.2) ? rawValue("1") : VALUES[type][0];
  }

  /** A `$name` for a type: from an enclosing field, from the config, or anyone's. */
  function reference(type, scope) {
    if (isWild && chance(0.25)) return pick(NAMES);
    const near = Object.keys(scope).filter((name) => scope[name] === type);
    if (near.length) return pick(near);
    const name = `c${type.replace(/\W/g, "")}${type.length}`;
    config.variables[name] ??= described(type);
    return name;
  }

  function field(definition, outer, depth) {
    const { name } = definition;
    const alias = chance(0.15) ? pick(["a", "b", `${name}_2`]) : undefined;
    const scope = { ...outer };
    const [inText, args, variables] = [[], {}, {}];
    for (const argument of definition.args) {
      const type = `${argument.type}`;
      if (!/^(ID|Charge)!/.test(type) && !["deposit", "withdraw", "close"].includes(name) && chance(0.6))
        continue;
      const key = chance(0.7) ? argument.name : pick(NAMES);
      // One declaration is one variable, so a write that edits its input must have its own.
      const ways = ["variables", "variables", "args", "own", name === "charge" ? "own" : "outer"];
      const way = key in variables ? "args" : pick(ways);
      if (way === "args") args[argument.name] = literal(type);
      else if (way === "outer") inText.push(() => `${argument.name}: $${reference(type, scope)}`);
      else {
        variables[key] = described(
          type,
          way === "own" || key === argument.name ? {} : { name: argument.name },
        );
        scope[key] = way === "own" ? type : undefined;
        if (way === "own") inText.push(() => `${argument.name}: $${key}`);
      }
    }
    let head =
      (alias ? `${alias}: ` : "") + name + (inText.length ? `(${inText.map((text) => text())})` : "");
    for (const key of Object.keys(variables))
      scope[key] ??= `${definition.args.find((each) => each.name === key)?.type}`;
    const directives = chance(0.1) && {
      include: { if: variable(pick(NAMES), isTyped ? chance(0.8) : { value: chance(0.8), required: true }) },
    };
    const type = getNamedType(definition.type);
    const fields = isCompositeType(type) ? selections(type, scope, depth + 1) : [];
    if (fields.length && name !== "createCart" && chance(0.1)) {
      const inner = type.name === "User" ? `name(style: $${reference("JSON", {})})` : "__typename";
      head += ` { ${inner} }`;
    }
    if (!directives && !Object.keys({ ...args, ...variables }).length && chance(0.7))
      return fields.length ? { [head]: fields } : head;
    const operation = head === `${alias}: ${name}` ? { name, alias } : head;
    return { operation, variables, args, directives, fields };
  }

  function condition(parent, scope, depth) {
    const possible = isAbstractType(parent) ? tracker.getPossibleTypes(parent) : [parent];
    const isNode = possible.some((type) => type.getInterfaces().length);
    const on =
      isWild && chance(0.03)
        ? tracker.getType("User")
        : pick(isNode ? [...possible, tracker.getType("Node")] : possible);
    const earlier = embedded.filter((each) => each.on === on.name);
    if (earlier.length && chance(0.3))
      return isWild && chance(0.5) ? `...${pick(earlier).name}` : pick(earlier);
    const way = pick(["key", "options", "untyped", "embedded", "configured"]);
    if (way === "untyped") return { "...": selections(parent, scope, depth + 1) };
    if (way === "options") {
      const variables = chance(0.3) ? { n: described("Int") } : {};
      const inner = "n" in variables ? { ...scope, n: "Int" } : scope;
      return {
        operation: on.name,
        inlineFragment: true,
        variables,
        fields: selections(on, inner, depth + 1),
      };
    }
    const fields = selections(on, way === "embedded" && !isWild ? {} : scope, depth + 1);
    if (way === "key") return { [`... on ${on}`]: fields };
    if (way === "embedded") {
      embedded.push(fragment(pick(["F", "F_2", "G"]), on.name, fields));
      return embedded.at(-1);
    }
    const name = `C${config.fragments.length}`;
    config.fragments.push({ name, on: on.name, fields });
    return chance(0.5) ? `...${name}` : { operation: name, namedFragment: true };
  }

  function entry(parent, scope, depth) {
    if (isWild && chance(0.01)) return pick(MISTAKES);
    if (!parent.getFields || (depth < 4 && chance(0.2))) {
      return depth < 5 ? condition(parent, scope, depth) : "__typename";
    }
    const all = Object.values(parent.getFields()).filter(({ name }) => name !== "charge" || !depth || isWild);
    const leaves = all.filter((each) => !isCompositeType(getNamedType(each.type)));
    return field(pick(depth < 3 || !leaves.length ? all : leaves), scope, depth);
  }

  function selections(parent, scope, depth) {
    if (parent.name === "Cart")
      return pick([
        ["id", "total"],
        ["total", "id"],
      ]);
    return [...some(2, () => entry(parent, scope, depth)), ...(chance(0.1) ? [false] : [])];
  }

  const root = kind === "query" ? tracker.getQueryType() : tracker.getMutationType();
  const roots = some(4, () => entry(root, {}, 0));
  if (chance(0.3)) roots.push(pick(roots));
  if (chance(0.2)) Object.assign(config, { operationName: "Op", includeOperationName: chance(0.5) });
  if (chance(0.2)) config.pretty = true;
  if (isWild && chance(0.1)) config.directives = { cached: { ttl: literal("Int") } };
  return { kind, roots, config };
}
