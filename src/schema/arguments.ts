import { at, below, spend } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { enumValue, markerKind, type Variable, variable } from "../language/markers.js";
import { type Dictionary, isArray, isObject, isPlain, setOwn } from "../language/objects.js";
import { parseValue } from "../language/parser.js";
import { AS_ARGS, decodeValue } from "../language/values.js";
import { AS_WRITTEN } from "../language/written.js";
import { DIRECTIVES } from "./format.js";
import { namedType } from "./lookup.js";
import type { PassPlace } from "./pass.js";
import { unknownName } from "./suggest.js";
import { describe, type Pending, use } from "./variables.js";

/** Notes a variable, whose descriptor goes to `write` at the end of the pass. */
function addVariable(
  place: PassPlace,
  name: string,
  input: unknown,
  write: (descriptor: unknown) => void,
): Pending {
  // It stays in memory until the pass ends, at several times the size of a selection.
  spend(place, 8);
  const pending: Pending = { place, input };
  const finish = (): void =>
    write(
      describe(place.walk.lookup, pending, (value, type) => typeLiteral(at(place, "default"), value, type)),
    );
  place.walk.variables.push([name, pending, finish]);
  return pending;
}

/** Opens a scope for a `variables` object, and returns the copy that will hold its descriptors. */
export function openScope(place: PassPlace, variables: unknown): unknown {
  const scope = new Map<string, Pending>();
  place.walk.scopes.push(scope);
  if (!isObject(variables) || !Object.keys(variables).length) return variables;
  const copy: Dictionary = {};
  for (const [name, input] of Object.entries(variables)) {
    scope.set(
      name,
      addVariable(at(place, name), name, input, (descriptor) => setOwn(copy, name, descriptor)),
    );
  }
  return copy;
}

function typeVariable(place: PassPlace, marker: Variable, type: string): Variable {
  const { name } = marker;
  const { walk } = place;
  if ("value" in marker) {
    const copy = variable<unknown>(name, undefined);
    use(
      addVariable(place, name, marker.value, (value) => Object.assign(copy, { value })),
      type,
    );
    return copy;
  }
  walk.lookups++;
  let pending: Pending | undefined;
  for (let index = walk.scopes.length - 1; index >= 0 && !pending; index--)
    pending = walk.scopes[index].get(name);
  if (pending) {
    pending.isReferred = true;
    use(pending, type);
  } else walk.strays.push([name, type]);
  return marker;
}

/** A copy of a literal in which enums are enums and variables have their types. `type` is `""` where it is unknown. */
function typeLiteral(place: PassPlace, value: unknown, type: string): unknown {
  const info = place.walk.lookup.type(namedType(type));
  const kind = markerKind(value);
  spend(place, 1);
  if (kind === "variable") return typeVariable(place, value as Variable, type);
  if (kind === "raw") {
    const text = parseText(place, (value as Variable).value, parseValue, AS_WRITTEN);
    typeLiteral(place, decodeValue(place, text, AS_ARGS), type);
    return value;
  }
  if (typeof value === "string" && info?.kind === "enum") return enumValue(value);
  if (isArray(value)) {
    const itemType = /^\[(.*)\]!?=?$/.exec(type)?.[1] ?? "";
    return Array.from(value, (item, index) => typeLiteral(below(place, index), item, itemType));
  }
  if (kind || !isPlain(value)) return value;
  const types =
    info?.kind === "input" ? new Map([...info.fields].map(([name, field]) => [name, field.type])) : undefined;
  return typeArguments(below(place), value, types, `${info?.name} has no field`);
}

/** Without `types`, any name passes. */
export function typeArguments(
  place: PassPlace,
  args: unknown,
  types: ReadonlyMap<string, string> | undefined,
  lack: string,
): unknown {
  if (!isObject(args) || markerKind(args) || !Object.keys(args).length) return args;
  const entries = Object.entries(args).map(([name, value]) => {
    if (types && !types.has(name) && value !== undefined)
      unknownName(at(place, name), "UNKNOWN_ARGUMENT", lack, name, types.keys());
    return [name, typeLiteral(at(place, name), value, types?.get(name) ?? "")];
  });
  return Object.fromEntries(entries);
}

/** A directive that the schema lacks, such as `@client`, is left as it is. */
export function typeDirectives(place: PassPlace, directives: unknown): unknown {
  if (isArray(directives)) {
    spend(place, directives.length);
    return directives.map((map, index) => typeDirectives(below(place, index), map));
  }
  if (!isObject(directives) || !Object.keys(directives).length) return directives;
  const known = place.walk.lookup.type(DIRECTIVES)?.fields;
  const entries = Object.entries(directives).map(([name, args]) => [
    name,
    typeArguments(at(place, name), args, known?.get(name)?.args, `@${name} has no argument`),
  ]);
  return Object.fromEntries(entries);
}
