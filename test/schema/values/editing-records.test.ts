import { gqlQuery as plainQuery } from "gql-braid";
import { allFields, decode, getType, loadSchema, toInput } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, parse, validate } from "graphql";
import { describe, expect, test } from "vitest";
import { node } from "../../support/generate.js";
import { expectRefusal } from "../../support/shop.js";
import * as format1 from "../stored/format-1.js";
import * as format2 from "../stored/format-2.js";
import * as format3 from "../stored/format-3.js";
import * as format4 from "../stored/format-4.js";
import { bothSchemas, executable, june, loaded, noon, serveCalendar } from "./calendar.js";

const schemas = await bothSchemas("forms");
const withoutDescriptions = (data) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === "description" ? undefined : value)));

const EVENT = ["at", "broken", "code", "id", "meta", "slots", "status", "title", "views"];
const VENUE = ["at", "code", "id", "opened", "spot"];

describe.each(schemas)("with %s", (_, schema) => {
  test("a record that was fetched and edited can be sent back through toInput", async () => {
    const { client } = await serveCalendar();
    const fields = [
      "__typename",
      "id",
      "title",
      "at",
      "views",
      "meta",
      { host: ["__typename", "*"], venue: ["id"] },
    ];
    const query = schema.gqlQuery({ "event(id: 1)": fields });
    const { event } = decode(schema, query, await client.request(query));
    const input = toInput(schema, "EventInput", { ...event, at: noon(7), venue: event.venue.id });
    expect(input).toStrictEqual({
      title: "Day 1",
      at: noon(7),
      views: 2n ** 60n,
      meta: { at: "text", __typename: "kept" },
      host: { born: june(1), name: "Ann" },
      venue: "v",
    });
    const save = schema.gqlMutation({ operation: "save", variables: { input }, fields });
    expect(decode(schema, save, await client.request(save)).save).toEqual({ ...event, at: noon(7) });
  });

  test("toInput keeps nulls, drops undefined, goes through lists, and leaves the record alone", () => {
    const record = {
      id: 1,
      at: null,
      views: undefined,
      host: null,
      tags: [1],
      guests: [{ id: 2, name: "Bo" }],
    };
    const before = structuredClone(record);
    const input = toInput(schema, "EventInput", record);
    expect(input).toStrictEqual({ at: null, host: null, tags: [1], guests: [{ name: "Bo" }] });
    expect(input.tags).not.toBe(record.tags);
    expect(record).toStrictEqual(before);
  });

  const circular = { or: [] };
  circular.or.push(circular);

  test.each([
    [
      "a relation",
      { venue: { id: 1 } },
      "INVALID_VALUE",
      "venue",
      /\{ \.\.\.record, venue: record\.venue\.id \}/,
    ],
    ["a list of relations", { tags: [{ id: 1 }] }, "INVALID_VALUE", "tags[0]", /tags: record\.tags\.map/],
    ["an object for an enum", { status: { value: "HELD" } }, "INVALID_VALUE", "status", /wants Status/],
    ["a Date for a string", { guests: [{ name: noon(1) }] }, "INVALID_VALUE", "guests[0].name", /this Date/],
    ["a list for a string", { title: ["a"] }, "INVALID_VALUE", "title", /this Array/],
    ["an object with none of its input's fields", { host: { id: 1 } }, "INVALID_VALUE", "host", /born, name/],
    ["a connection for a list", { guests: { nodes: [] } }, "INVALID_VALUE", "guests", /none of the fields/],
    ["an id for an input object", { host: 1 }, "INVALID_INPUT", "host", /an object for PersonInput/],
    ["a list of records", [{}], "INVALID_INPUT", "", /an object for EventInput/],
    ["a promise", Promise.resolve({}), "INVALID_INPUT", "", /an object for EventInput/],
  ])("toInput refuses %s", (_, record, code, path, message) => {
    expectRefusal(() => toInput(schema, "EventInput", record), code, path, message);
  });

  test("toInput refuses a record that holds itself", () =>
    expect(() => toInput(schema, "Range", circular)).toThrow(/256 levels/));

  test.each([
    ["toInput", "a misspelt input", () => toInput(schema, "EventInptu", {}), /Did you mean "EventInput"/],
    ["toInput", "an object type", () => toInput(schema, "Event", {}), /no input object "Event"/],
    ["allFields", "a misspelt type", () => allFields(schema, "Evnet"), /Did you mean "Event"/],
    ["allFields", "an enum", () => allFields(schema, "Status"), /no object, interface or union "Status"/],
    ["allFields", "the table's type of directives", () => allFields(schema, "__Directives"), /no object/],
  ])("%s refuses %s", (_, __, call, message) => void expectRefusal(call, "UNKNOWN_TYPE", "", message));

  test("getType gives an enum's values in the schema's order", () =>
    expect(withoutDescriptions(getType(schema, "Status"))).toStrictEqual({
      kind: "ENUM",
      name: "Status",
      enumValues: [
        { name: "PLANNED", isDeprecated: false },
        { name: "HELD", isDeprecated: false },
        { name: "CALLED_OFF", isDeprecated: true },
      ],
    }));

  test("getType agrees with graphql-js on every type, field and argument", () => {
    const { types } = introspectionFromSchema(executable).__schema;
    const sorted = (items) => [...items].sort((a, b) => (a.name < b.name ? -1 : 1));
    const typed = ({ name, type }) => ({ name, type: `${type}`, namedType: `${type}`.replace(/\W/g, "") });
    const isRequired = ({ type, defaultValue }) => `${type}`.endsWith("!") && defaultValue === undefined;
    for (const { name, kind, possibleTypes } of types.filter((type) => !type.name.startsWith("__"))) {
      const fields = executable.getType(name).getFields?.();
      const { enumValues: _, ...described } = withoutDescriptions(getType(schema, name));
      expect(described).toEqual({
        kind,
        name,
        possibleTypes: possibleTypes?.map((type) => type.name),
        fields:
          fields &&
          sorted(Object.values(fields)).map((field) => ({
            ...typed(field),
            isDeprecated: !!field.deprecationReason,
            isRequired: field.args ? undefined : isRequired(field),
            args: sorted(field.args ?? []).map((each) => ({ ...typed(each), isRequired: isRequired(each) })),
          })),
      });
    }
  });

  test.each(["Nope", "constructor", "__Directives", "__Type", undefined])(
    "getType gives undefined for %s",
    (name) => expect(getType(schema, name)).toBeUndefined(),
  );

  test("changing what getType gave does not change the schema", () => {
    getType(schema, "Hit").possibleTypes.pop();
    expect(getType(schema, "Hit").possibleTypes).toEqual(["Event", "Venue"]);
  });

  test('allFields gives what "*" gives, less deprecated fields unless they are asked for', () => {
    expect(allFields(schema, "Event")).toEqual(EVENT);
    const query = (fields) => schema.gqlQuery({ "event(id: 1)": fields }).query;
    expect(query(allFields(schema, "Event", { deprecated: true }))).toBe(query(["*"]));
    expect(allFields(schema, "Secrets")).toEqual(["__typename"]);
    expect(allFields(schema, "Node", { depth: 2 })).toEqual(["id"]);
  });

  test("allFields follows relations, but not connections or objects with nothing to select", () => {
    const objects = (depth) =>
      allFields(schema, "Event", { depth }).filter((entry) => typeof entry !== "string");
    expect(objects(2)).toEqual([{ host: ["born", "name"] }, { venue: VENUE }]);
    expect(objects(3)[1].venue).toContainEqual({ host: ["name"] });
    expect(allFields(schema, "EventConnection", { depth: 2 })).toEqual([
      { nodes: EVENT },
      { pageInfo: ["endCursor", "hasNextPage"] },
    ]);
  });

  test("allFields gives a union's members, with aliases for fields that conflict at any depth", async () => {
    const fields = allFields(schema, "Hit", { depth: 2 });
    expect(fields[2]).toEqual({
      "... on Venue": ["at", "Venue_code: code", { "Venue_host: host": ["name"] }, "id", "opened", "spot"],
    });
    const payload = schema.gqlQuery({ search: fields });
    expect(plainQuery({ search: fields })).toEqual(payload);
    const { data } = await (await serveCalendar()).client.request(payload).catch((error) => error);
    expect(decode(schema, payload, data).search).toMatchObject([
      { __typename: "Event", Event_code: 1, Event_host: { name: "Ann" }, at: noon(1) },
      { __typename: "Venue", Venue_code: "V", Venue_host: null, at: noon(9) },
    ]);
  });

  test.each([
    [{ depth: 0 }, "depth"],
    [{ depth: 1.5 }, "depth"],
    [{ depth: Infinity }, "depth"],
    [{ depth: "2" }, "depth"],
    [{ deprecated: "yes" }, "deprecated"],
    [{ dept: 2 }, "dept"],
    [2, ""],
  ])("allFields refuses the options %o", (options, path) => {
    expectRefusal(() => allFields(schema, "Event", options), "INVALID_INPUT", path);
  });
});

test("getType has descriptions from a loaded schema, and none from a generated module", () => {
  expect(getType(loaded, "Status")).toMatchObject({
    description: "How far an event has come.",
    enumValues: [{ description: "Not yet shown." }, {}, {}],
  });
  expect(getType(loaded, "Event").fields.find(({ name }) => name === "title")).toMatchObject({
    description: "Shown in lists.",
    args: [{ description: "A language code." }],
  });
  expect(JSON.stringify(getType(schemas[0][1], "Event"))).not.toContain("description");
});

test.each([
  [2, format2],
  [3, format3],
])("a module of format %i works, with no deprecation and with enum values by name", (_, schema) => {
  expect(allFields(schema, "Book")).toContain("isbn");
  expect(getType(schema, "Order").enumValues.map(({ name }) => name)).toEqual(["TITLE", "YEAR", "nullable"]);
  expect(toInput(schema, "BookInput", { id: 1, title: "x" })).toEqual({ title: "x" });
});

test("a stored module of format 4 knows what is deprecated", () => {
  expect(allFields(format4, "Book")).not.toContain("isbn");
  expect(allFields(format4, "Book", { deprecated: true })).toContain("isbn");
});

test.each(Object.entries({ allFields, getType, toInput }))("%s refuses a module of format 1", (_, call) => {
  expectRefusal(() => call(format1, "Book", {}), "SCHEMA_FORMAT", "", /Generate it again/);
});

test.each([
  [
    "members whose objects differ but agree in shape",
    "type A { x: C } type B { x: D } type C { n: Int } type D { n: Int, m: ID }",
    "{ x { n } }",
  ],
  ["a list beside a single object", "type A { x: C } type B { x: [C] } type C { n: Int }", "A_x: x"],
  ["an alias that is a field's name", "type A { x: Int, A_x: ID } type B { x: ID }", "A_x_: x"],
  [
    "a conflict with a member of a union below",
    "type A { x: V } type B { x: C } union V = D type C { n: Int } type D { n: ID }",
    "B_x: x",
  ],
  [
    "a member with nothing to select",
    "type A { x: Int } type B { x(by: ID!): Int }",
    "{ __typename ... on A { x } }",
  ],
  [
    "fields that are named as options are",
    "type A { operation: C, fields: C, on: C } type B { n: Int } type C { operation: ID }",
    "operation { operation }",
  ],
])("allFields builds a valid query for a union with %s", (_, types, text) => {
  const server = buildSchema(`type Query { u: U } union U = A | B ${types}`);
  const schema = loadSchema(introspectionFromSchema(server));
  const { query } = schema.gqlQuery({ u: allFields(schema, "U", { depth: 2 }) });
  expect(query).toContain(text);
  expect(validate(server, parse(query))).toEqual([]);
});

test("allFields refuses a list that is too large or too deep, under a 256 MB heap", async () => {
  const script = `
    import { allFields, loadSchema } from "gql-braid/schema";
    import { buildSchema, introspectionFromSchema } from "graphql";
    const schema = loadSchema(introspectionFromSchema(buildSchema(
      "type Query { id: ID, a: Query, b: Query, c: Query } type Chain { id: ID, next: Chain } union U = L | R type L { id: ID, u: U, l: L } type R { id: Int, u: U, l: R }")));
    for (const [name, depth] of [["Query", 14], ["Query", 200], ["U", 100], ["Chain", 1e9]])
      try { allFields(schema, name, { depth }); } catch (error) { console.log(error.code); }`;
  expect(await node("--max-old-space-size=256", "--input-type=module", "-e", script)).toEqual({
    status: 0,
    stdout: "LIMIT_EXCEEDED\n".repeat(4),
    stderr: "",
  });
});
