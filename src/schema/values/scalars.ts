// A schema's custom scalars: `withScalars`, and the builders' calls of each scalar's `serialize`. decode.ts calls
// `parseValue` on answers. The builders reach this file only through `Lookup.scalars`, so a program without scalars
// does not bundle it.
import { isAboutMalformedInput } from "../../builders/read/lenient.js";
import { at, below, expected, fail, type Place, start } from "../../errors/place.js";
import type { Value } from "../../language/nodes.js";
import type { Descriptor } from "../../types/options.js";
import { type Declare, readAsWritten, readLiteral } from "../../values/literals.js";
import { markerKind } from "../../values/markers.js";
import { type Dictionary, hasJsonForm, isArray, isObject, isPlain, tagOf } from "../../values/objects.js";
import { isParam, type ParamMarker } from "../../variables/params.js";
import { requireLookup } from "../attached.js";
import { buildersFor } from "../builders.js";
import type { Checker } from "../check/checker.js";
import { DIRECTIVES } from "../format.js";
import { isCustomScalar, itemType, type Lookup, namedType } from "../lookup.js";
import { refuseUnknownName } from "../suggest.js";
import type { AnySchema, ScalarFunctions } from "../types/scalars.js";

/** Whether a marker such as `rawValue()` lies anywhere in `value`, which is then partly GraphQL text. */
function holdsMarker(value: unknown): boolean {
  const objects = new Set([value]);
  for (const each of objects) {
    if (markerKind(each)) return true;
    if (!isArray(each) && !isPlain(each)) continue;
    for (const item of Object.values(each)) if (typeof item === "object") objects.add(item);
  }
  return false;
}

/** A copy of `object` with the result of `change` under each key. */
function mapValues(object: object, change: (value: unknown, key: string) => unknown): Dictionary {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** The functions that a program gave for the custom scalars of one schema. */
export class CustomScalars {
  /** The caller's value behind each literal of `args` and `directives`. GraphQL text has no entry. */
  private readonly sources = new WeakMap<Value, unknown>();
  /** The literals that stand for a value which GraphQL cannot write, such as a Decimal. */
  private readonly unwritable = new WeakSet<Value>();
  private readonly needsByType = new Map<string, boolean>();

  constructor(
    private readonly lookup: Lookup,
    readonly functions: ReadonlyMap<string, ScalarFunctions>,
  ) {}

  /** Calls one function of the scalar `name`. If it fails, the error names the scalar and the place. */
  call(name: string, method: keyof ScalarFunctions, place: Place, value: unknown): unknown {
    let result: unknown;
    try {
      result = this.functions.get(name)?.[method]?.(value);
    } catch (cause) {
      const words = cause instanceof Error ? cause.message : String(cause);
      fail(place, "INVALID_VALUE", `${method} of ${name} failed: ${words.slice(0, 300)}`, { cause });
    }
    if (result === undefined || result instanceof Promise)
      fail(
        place,
        "INVALID_VALUE",
        `${method} of ${name} gave ${result ? "a promise" : "nothing"}. Return the value.`,
      );
    return result;
  }

  /**
   * Reads a literal for the builders, before its type is known. A value that cannot be written may yet go to a
   * `serialize`, so its error is put off until the literal is printed.
   */
  readonly readLiteral = (place: Place, value: unknown, declare?: Declare): Value => {
    let literal: Value;
    try {
      literal = readAsWritten(place, value, declare);
    } catch (error) {
      if (!isAboutMalformedInput(error)) throw error;
      literal = {
        kind: "string",
        get text(): string {
          throw error;
        },
      };
      this.unwritable.add(literal);
    }
    this.sources.set(literal, value);
    return literal;
  };

  isUnwritable(literal: Value): boolean {
    return this.unwritable.has(literal);
  }

  /**
   * The serialized literal, if `type` is a custom scalar or a list of them. The new literal has no source, so it stays
   * as it is when a second copy of its fragment is checked.
   */
  serializeLiteral(checker: Checker, place: Place, literal: Value, type: string): Value {
    const source = this.sources.get(literal);
    if (source === undefined || !this.functions.get(namedType(type))?.serialize || holdsMarker(source))
      return literal;
    const value = this.serialize(place, source, type);
    checker.rewritten.push({ place, value });
    return readLiteral(place, value);
  }

  /** Serializes all that a variable's descriptor holds. A param gets a function that serializes its later values. */
  serializeDescriptor(place: Place, descriptor: Descriptor): Descriptor {
    const { value, list, directives } = descriptor;
    const written = descriptor.type ?? (isParam(value) ? value.type : undefined);
    const item = typeof written === "string" ? written.split("=")[0].replace(/\s/g, "") : "";
    const type = list ? `[${item}]` : item;
    const copy: Dictionary = { ...descriptor };
    if (directives) copy.directives = this.serializeDirectives(at(place, "directives"), directives);
    if (!this.needsSerializing(namedType(type))) return copy;
    const serialize: ParamMarker["serialize"] = (where, given) => this.serialize(where, given, type);
    copy.value = isParam(value) ? { ...value, serialize } : serialize(place, value);
    if ("default" in copy) copy.default = serialize(at(place, "default"), copy.default);
    return copy;
  }

  /** The directives of a descriptor, which are read only after the check and so are no literals yet. */
  private serializeDirectives(place: Place, directives: unknown): unknown {
    if (isArray(directives))
      return directives.map((each, index) => this.serializeDirectives(below(place, index), each));
    if (!isPlain(directives)) return directives;
    return mapValues(directives, (args, name) => {
      const types = this.lookup.type(DIRECTIVES)?.fields.get(name)?.args;
      if (!types || !isPlain(args)) return args;
      return mapValues(args, (arg, key) =>
        this.serialize(at(at(place, name), key), arg, types.get(key) ?? ""),
      );
    });
  }

  /** `value` with each custom scalar in it serialized. A value of the wrong shape is left for the server to refuse. */
  private serialize(place: Place, value: unknown, type: string): unknown {
    const name = namedType(type);
    if (value === null || value === undefined || markerKind(value) || !this.needsSerializing(name))
      return value;
    const item = itemType(type);
    if (item && isArray(value))
      return value.map((each, index) => this.serialize(below(place, index), each, item));
    if (item) {
      // GraphQL takes one item for a list of that item, but would take an item that is sent as a list for the list.
      const single = this.serialize(place, value, item);
      return isArray(single) ? [single] : single;
    }
    if (this.functions.has(name))
      return holdsMarker(value) ? value : this.call(name, "serialize", place, value);
    const sent = hasJsonForm(value) ? value.toJSON() : value;
    if (tagOf(sent) !== "Object") return value;
    const fields = this.lookup.type(name)?.fields;
    return mapValues(sent as object, (each, key) =>
      this.serialize(below(place, key), each, fields?.get(key)?.type ?? ""),
    );
  }

  /** Whether the type `name` is a scalar with `serialize`, or an input object that may hold one at some depth. */
  private needsSerializing(name: string): boolean {
    let needs = this.needsByType.get(name);
    if (needs === undefined) {
      const reached = new Set([name]);
      for (const each of reached)
        for (const { type } of this.lookup.type(each)?.fields.values() ?? []) reached.add(namedType(type));
      needs = [...reached].some((each) => this.functions.get(each)?.serialize);
      this.needsByType.set(name, needs);
    }
    return needs;
  }
}

function checkScalar(lookup: Lookup, place: Place, name: string, functions: unknown): void {
  const isCustom = (each: string): boolean => isCustomScalar(lookup.type(each));
  if (!isCustom(name)) {
    const known = [...lookup.typeNames()].filter(isCustom);
    refuseUnknownName(place, "UNKNOWN_TYPE", "the schema has no custom scalar", name, known);
  }
  const given = isObject(functions) ? [functions.parseValue, functions.serialize] : [];
  // With neither function, a key such as `parse` is a misspelling, and would be ignored.
  const isRight =
    given.some(Boolean) || (isPlain(functions) && Object.values(functions).every((each) => !each));
  if (!isRight || given.some((each) => each && typeof each !== "function"))
    expected(place, "an object with the function parseValue, serialize or both");
}

/**
 * A loaded schema whose builders call each scalar's `serialize`, and for which `decode` calls `parseValue`. A
 * `GraphQLScalarType` has both functions. A generated module gets its scalars from `generate --scalars`.
 *
 * @example
 * const schema = withScalars(loadSchema(introspection), {
 *   DateTime: { parseValue: (text: string) => new Date(text), serialize: (date: Date) => date.toISOString() },
 * });
 */
export function withScalars<Schema extends AnySchema>(
  schema: Schema,
  scalars: { readonly [name: string]: ScalarFunctions },
): Schema {
  const lookup = requireLookup(start("withScalars schema"), schema);
  const place = start("withScalars scalars");
  if (!isPlain(scalars)) expected(place, "an object such as { DateTime: { parseValue, serialize } }");
  for (const name of Object.keys(scalars)) checkScalar(lookup, at(place, name), name, scalars[name]);
  const functions = new Map([...(lookup.scalars?.functions ?? []), ...Object.entries(scalars)]);
  return { ...schema, ...buildersFor({ ...lookup, scalars: new CustomScalars(lookup, functions) }) };
}
