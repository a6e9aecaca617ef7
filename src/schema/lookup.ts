import { at, fail, start } from "../errors/place.js";
import { capitalise, FORMAT, KINDS, MARKS, type PackedSchema } from "./format.js";

export interface TypeInfo {
  readonly name: string;
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  readonly fields: ReadonlyMap<string, FieldInfo>;
}

export interface FieldInfo {
  /** As `results` in the format; `""` for a leaf. */
  readonly type: string;
  readonly args: ReadonlyMap<string, string>;
}

export interface Lookup {
  readonly roots: PackedSchema["roots"];
  typeNames(): Iterable<string>;
  type(name: string): TypeInfo | undefined;
}

/** `[ID!]! = 1` gives `ID`. */
export function namedType(reference: string): string {
  return /\w+/.exec(reference)?.[0] ?? "";
}

function unpackNames(packed: string): string[] {
  let name = "";
  return (packed.match(/\W\w*/g) ?? []).map((entry) => {
    name = name.slice(0, MARKS.indexOf(entry[0])) + entry.slice(1);
    return name;
  });
}

function unpack(schema: PackedSchema): Map<string, () => TypeInfo> {
  const names = unpackNames(schema.types);
  const fieldNames = unpackNames(schema.fields);
  const results = schema.results.split(" ");
  const args = schema.args.split(" ");

  function readField(owner: number, index: number): [string, FieldInfo] {
    const name = fieldNames[index];
    const spell = (type: string): string =>
      type.replace(/[^[\]!=]+/, (code) => {
        if (code[0] === "^") return capitalise(name) + code.slice(1);
        return names[code[0] === "~" ? owner + Number(code.slice(1)) : Number.parseInt(code, 36)];
      });
    const pairs = args[index] ? args[index].split(",").map((pair) => pair.split(":")) : [];
    return [
      name,
      { type: spell(results[index]), args: new Map(pairs.map(([key, type]) => [key, spell(type)])) },
    ];
  }

  let next = 0;
  return new Map(
    schema.members.split(",").map((members, owner) => {
      const mark = (/^[<#=]?/.exec(members) as RegExpExecArray)[0] as keyof typeof KINDS;
      const [count, ...gaps] = members
        .slice(mark.length)
        .split(" ")
        .map((digits) => Number.parseInt(digits || "0", 36));
      const indexes: number[] = [];
      for (const gap of gaps) indexes.push((indexes.at(-1) ?? 0) + gap);
      for (let left = count; left > 0; left--) indexes.push(next++);
      let info: TypeInfo | undefined;
      const read = (): TypeInfo => {
        info ??= {
          name: names[owner],
          kind: KINDS[mark],
          fields: new Map(indexes.map((index) => readField(owner, index))),
        };
        return info;
      };
      return [names[owner], read];
    }),
  );
}

/** Checks the format at once, and unpacks each type when it is first needed. */
export function createLookup(schema: PackedSchema): Lookup {
  if (schema?.format !== FORMAT) {
    const sentence = `this module has format ${Number(schema?.format)}, and this gql-braid reads format ${FORMAT}. Update gql-braid, or generate the module again.`;
    fail(at(start({ label: "createBuilders schema", spent: 0 }), "format"), "SCHEMA_FORMAT", sentence);
  }
  let types: Map<string, () => TypeInfo> | undefined;
  const all = (): Map<string, () => TypeInfo> => {
    types ??= unpack(schema);
    return types;
  };
  return { roots: schema.roots, typeNames: () => all().keys(), type: (name) => all().get(name)?.() };
}
