// Reads the table of a generated module, which format.ts describes.
import { at, fail, start } from "../errors/place.js";
import {
  capitalise,
  DEPRECATED,
  DIRECTIVES,
  FORMAT,
  isKnownFormat,
  KINDS,
  type PackedSchema,
  PREFIX_MARKS,
} from "./format.js";
import { byName, type FieldInfo, type Lookup, type TypeInfo } from "./lookup.js";

/** `" Book%Input"` gives `Book` and `BookInput`. See `PREFIX_MARKS`. */
function unpackNames(packed: string): string[] {
  let name = "";
  return (packed.match(/\W\w*/g) ?? []).map((entry) => {
    name = name.slice(0, PREFIX_MARKS.indexOf(entry[0])) + entry.slice(1);
    return name;
  });
}

/** Adds up distances in base 36 to get indexes: `["5", "3"]` gives `[5, 8]`. */
function unpackGaps(gaps: readonly string[]): number[] {
  const indexes: number[] = [];
  for (const gap of gaps) indexes.push((indexes.at(-1) ?? 0) + Number.parseInt(gap || "0", 36));
  return indexes;
}

/** Returns a function for each type name, which decodes that type's fields on its first call. */
function unpack(schema: PackedSchema): Map<string, () => TypeInfo> {
  const names = unpackNames(schema.types);
  const fieldNames = unpackNames(schema.fields);
  const results = schema.results.split(" ");
  const args = schema.args.split(" ");

  /** Decodes the field at `index`. `owner` is the index of the type that has the field. */
  function readField(owner: number, index: number): FieldInfo & { name: string } {
    const name = fieldNames[index];
    const decodeType = (type: string): string =>
      type.replace(/[^[\]!=]+/, (code) => {
        if (code[0] === "^") return capitalise(name) + code.slice(1);
        return names[code[0] === "~" ? owner + Number(code.slice(1)) : Number.parseInt(code, 36)];
      });
    const pairs = args[index] ? args[index].split(",").map((pair) => pair.split(":")) : [];
    const defaults = schema.defaults?.[`${names[owner]}.${name}`];
    return {
      name,
      defaults: defaults && new Map(Object.entries(defaults)),
      type: decodeType(results[index].replace(DEPRECATED, "")),
      isDeprecated: results[index].startsWith(DEPRECATED),
      args: new Map(pairs.map(([key, type]) => [key, decodeType(type)])),
    };
  }

  const possibleLists = schema.possible?.split(",") ?? [];
  const valueOrders = schema.valueOrders?.split(",") ?? [];
  let nextNewField = 0;
  return new Map(
    schema.members.split(",").map((members, owner) => {
      const mark = (/^[|<*#=]?/.exec(members) as RegExpExecArray)[0] as keyof typeof KINDS;
      const [count, ...gaps] = members.slice(mark.length).split(" ");
      const indexes = unpackGaps(gaps);
      for (let left = Number.parseInt(count || "0", 36); left > 0; left--) indexes.push(nextNewField++);
      const possible = mark === "|" ? unpackGaps(possibleLists.shift()?.match(/\w+/g) ?? []) : [owner];
      const order = mark === "#" ? valueOrders.shift() : undefined;
      let info: TypeInfo | undefined;
      const read = (): TypeInfo => {
        if (info) return info;
        const fields = byName(indexes.map((index) => readField(owner, index)));
        info = {
          name: names[owner],
          kind: KINDS[mark],
          fields: new Map(fields.map((field) => [field.name, field])),
          possible: possible.map((index) => names[index]),
          valueOrder: order?.match(/\w+/g)?.map((index) => fields[Number.parseInt(index, 36)].name),
        };
        return info;
      };
      return [names[owner], read];
    }),
  );
}

/** Checks the format at once, and unpacks each type when it is first needed. */
export function lookupOfPackedSchema(schema: PackedSchema): Lookup {
  if (!isKnownFormat(schema?.format)) {
    const sentence = `this module has format ${Number(schema?.format)}, and this gql-braid reads formats up to ${FORMAT}. Update gql-braid, or generate the module again.`;
    fail(at(start("createBuilders schema"), "format"), "SCHEMA_FORMAT", sentence);
  }
  let types: Map<string, () => TypeInfo> | undefined;
  const typeReaders = (): Map<string, () => TypeInfo> => {
    types ??= unpack(schema);
    return types;
  };
  const { roots, locations, format } = schema;
  return {
    roots,
    locations,
    hasFullDetail: format > 1,
    typeNames: () => [...typeReaders().keys()].filter((name) => name !== DIRECTIVES),
    type: (name) => typeReaders().get(name)?.(),
  };
}
