import { build } from "esbuild";
import {
  DefaultQueryAdapter,
  enumValue,
  fragment,
  gqlBatch,
  gqlPrepare,
  param,
  rawValue,
  variable,
  withConfig,
} from "gql-braid";
import { paginate } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { toDocument } from "gql-braid/document";
import { decode, withScalars } from "gql-braid/schema";
import { parse } from "graphql";
import { createClient as createSseClient } from "graphql-sse";
import { afterAll, describe, expect, test, vi } from "vitest";
import { failure } from "../../support/servers.js";
import { expectRefusal } from "../../support/shop.js";
import * as format1 from "../stored/format-1.js";
import * as format2 from "../stored/format-2.js";
import { bothSchemas, june, loaded, noon, serveCalendar } from "./calendar.js";
import { Money } from "./scalars.js";

// East of Greenwich, local midnight is still the day before in UTC.
vi.stubEnv("TZ", "Europe/Berlin");
afterAll(() => void vi.unstubAllEnvs());

class Keeping extends DefaultQueryAdapter {
  static keepsResult = true;
}

const echo = (options) => ({ operation: "echo", ...options });
const event = (id, fields) => ({ operation: "event", variables: { id }, fields });

function deepFreeze(value) {
  if (typeof value === "object" && value) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

describe.each(await bothSchemas("scalars"))("with %s", (_, schema) => {
  const { gqlQuery, gqlMutation, gqlSubscription } = schema;

  async function fetchDecoded(payload) {
    const { client } = await serveCalendar();
    return decode(schema, payload, deepFreeze(await client.request(payload)));
  }

  describe.each([
    ["no adapter", undefined],
    ["an adapter", DefaultQueryAdapter],
    ["an adapter that keeps the result", Keeping],
  ])("and %s, serialize gets", (_, Adapter) => {
    const make = (options, config?) => gqlQuery(deepFreeze(options), deepFreeze(config), Adapter);
    const given = {
      day: june(1),
      days: [[june(2), null], null],
      range: { note: "n", or: [{ from: "text", to: null }] },
      cost: new Money(150),
      spots: { x: 1, y: 2 },
      meta: { list: [1] },
    };
    const sent = {
      day: "2024-06-01",
      days: [["2024-06-02", null], null],
      range: { note: "n", or: [{ from: "text!", to: null }] },
      cost: "1.50",
      spots: [[1, 2]],
      meta: { list: [1] },
    };

    test("each scalar in variables, once, at any depth", async () => {
      const payload = make(echo({ variables: given }));
      expect(payload.variables).toStrictEqual(sent);
      expect(await fetchDecoded(payload)).toEqual({ echo: sent });
    });

    test("each scalar in args, once, at any depth", async () => {
      const payload = make(echo({ args: given }));
      expect(payload.query).toBe(
        'query { echo (day: "2024-06-01", days: [["2024-06-02", null], null], range: {note: "n", or: [{from: "text!", to: null}]}, cost: "1.50", spots: [[1, 2]], meta: {list: [1]}) }',
      );
      expect(await fetchDecoded(payload)).toEqual({ echo: sent });
    });

    test("defaults, variables inside args, the config's variables and the arguments of directives", async () => {
      const asOf = (day) => ({ asOf: { day: june(day) } });
      const payload = make(
        echo({
          operation: "echo(days: $shared)",
          variables: { day: { type: "Day", default: june(1), directives: [asOf(2)] } },
          args: { range: { from: variable("from", june(3)) } },
          directives: asOf(4),
        }),
        { variables: { shared: [[june(5)]] }, directives: asOf(6) },
      );
      expect(payload.query.match(/2024-[\w:.-]+/g)).toEqual([
        "2024-06-01",
        "2024-06-02",
        "2024-06-06",
        "2024-06-04",
      ]);
      expect(await fetchDecoded(payload)).toEqual({
        echo: { day: "2024-06-01", days: [["2024-06-05"]], range: { from: "2024-06-03" } },
      });
    });

    test("a variable whose type only the caller wrote", () => {
      const variables = {
        one: { type: "Day!", value: june(1) },
        many: { type: "Day", list: true, value: [june(2)] },
      };
      expect(make("echo", { variables, keepVariables: ["one", "many"] }).variables).toEqual({
        one: "2024-06-01",
        many: ["2024-06-02"],
      });
    });

    test("no null, undefined or GraphQL text", () => {
      const payload = make([
        'a: echo(day: "text")',
        echo({ operation: "b: echo", args: { day: rawValue('"raw"'), days: [[rawValue('"raw"'), "js"]] } }),
        echo({ operation: "c: echo", args: { meta: { a: enumValue("A") }, day: null } }),
        echo({ operation: "d: echo", variables: { day: undefined, days: null } }),
      ]);
      expect(payload).toEqual({
        query:
          'query ($day: Day, $days: [[Day]]) { a: echo (day: "text") b: echo (day: "raw", days: [["raw", "js!"]]) c: echo (meta: {a: A}, day: null) d: echo (day: $day, days: $days) }',
        variables: { days: null },
      });
    });

    test("a value in a fragment once, however often the fragment is copied", () => {
      const part = fragment("Part", "Event", [
        { operation: "title(lang: $lang)", directives: { asOf: { day: "text" } } },
      ]);
      const roots = ["en", "fr"].map((lang) => ({
        operation: `${lang}: event(id: 1)`,
        fields: [{ operation: "...", variables: { lang }, fields: [part] }],
      }));
      expect(make(roots).query.match(/"text!*"/g)).toEqual(['"text!"', '"text!"']);
    });

    test("values before they are compared, so two times of one day are one variable", () => {
      const roots = [june(1), new Date(2024, 5, 1, 9), june(2)].map((day) => echo({ variables: { day } }));
      expect(make(roots)).toEqual({
        query:
          "query ($day: Day, $day_2: Day) { echo (day: $day) echo (day: $day) echo_2: echo (day: $day_2) }",
        variables: { day: "2024-06-01", day_2: "2024-06-02" },
      });
    });

    test("the values of named roots", async () => {
      const payload = make({
        a: echo({ variables: { day: june(1) } }),
        b: echo({ args: { cost: new Money(5) } }),
      });
      expect(await fetchDecoded(payload)).toEqual({ a: { day: "2024-06-01" }, b: { cost: "0.05" } });
    });

    test("an object that looks like a descriptor, under descriptors: false", () => {
      const meta = { type: "JSON", value: 1 };
      const payload = make(echo({ variables: { meta, day: june(1) } }), { descriptors: false });
      expect(payload.variables).toEqual({ meta, day: "2024-06-01" });
    });

    test("a prepared operation's params at each call, and its fixed values only once", async () => {
      const variables = { day: "fixed", range: param(), text: param() };
      const prepared = gqlPrepare(make(echo({ variables, args: { days: [[variable("first", param())]] } })));
      for (const day of [1, 2]) {
        const payload = prepared(deepFreeze({ range: { to: june(day) }, first: "x", text: "t" }));
        expect(await fetchDecoded(payload)).toEqual({
          echo: { day: "fixed!", range: { to: `2024-06-0${day}` }, days: [["x!"]], text: "t" },
        });
      }
      expect(prepared({ range: null }).variables).toEqual({ day: "fixed!", range: null });
      expectRefusal(() => prepared({ range: { to: 1 } }), "INVALID_VALUE", "range.to", /serialize of Day/);
    });

    test.each([
      ["a Map in args", { args: { text: new Map() } }, "INVALID_VALUE", "args.text"],
      [
        "a class inside an input object",
        { args: { range: { note: new Money(1) } } },
        "INVALID_VALUE",
        "args.range.note",
      ],
      ["NaN that serialize gives back", { args: { meta: [Number.NaN] } }, "INVALID_VALUE", "args.meta[0]"],
      [
        "a Map for an unknown directive",
        { directives: { mine: { a: new Map() } } },
        "INVALID_VALUE",
        "directives.mine.a",
      ],
    ])("nothing that hides %s, which is still refused", (_, options, code, path) => {
      expectRefusal(() => make(echo(options)), code, path);
    });
  });

  test("withConfig's variables are serialized anew at each call", () => {
    const query = withConfig(gqlQuery, { variables: { today: "text" } }, Keeping);
    for (const builder of [query, withConfig(gqlQuery, { variables: { today: "text" } })])
      for (const _ of [1, 2]) expect(builder("echo(day: $today)").variables).toEqual({ today: "text!" });
    expect(
      decode({ gqlQuery: query }, query({ e: event(1, ["at"]) }), { e: { at: noon(1).toJSON() } }),
    ).toEqual({
      e: { at: noon(1) },
    });
  });

  test("an input that is an instance of a class, or has toJSON, is serialized as it would be sent", () => {
    const instance = new (class {
      from = june(1);
    })();
    for (const range of [instance, { toJSON: () => instance }])
      expect(gqlQuery(echo({ variables: { range } })).variables).toEqual({ range: { from: "2024-06-01" } });
  });

  test("toDocument refuses a param that needs serialize, and takes any other", () => {
    const payload = gqlQuery(echo({ variables: { text: param(), range: param() } }));
    for (const source of [payload, gqlPrepare(payload)])
      expectRefusal(() => toDocument(source), "INVALID_VARIABLE", "variables.range", /serialize/);
    const plain = gqlPrepare(gqlQuery(echo({ variables: { text: param() }, args: { day: june(1) } })));
    expect(toDocument(plain).kind).toBe("Document");
    expect(toDocument(gqlPrepare(payload)({ range: { to: june(1) } })).kind).toBe("Document");
  });

  test("graphql-scalars' DateTime, BigInt and JSON go to Yoga and come back", async () => {
    const input = { title: "New", at: noon(5), views: 2n ** 62n + 1n, meta: { "a-b": [1, { at: "x" }] } };
    const payload = gqlMutation({ operation: "save", variables: { input }, fields: Object.keys(input) });
    expect(await fetchDecoded(payload)).toStrictEqual({ save: input });
  });

  test("decode follows aliases, named roots, fragments, lists of lists and nulls", async () => {
    const times = fragment("Times", "Event", ["slots", { venue: ["opened", "spot"] }]);
    const fields = ["title: at", "at: title", times, { venue: ["id"] }];
    const slots = (day) => [[noon(day), null], null, []];
    expect(
      await fetchDecoded(
        gqlQuery({ one: event(1, fields), three: event(3, fields), none: event(4, fields) }),
      ),
    ).toStrictEqual({
      one: {
        title: noon(1),
        at: "Day 1",
        slots: slots(1),
        venue: { id: "v", opened: june(9), spot: { x: 1, y: 2 } },
      },
      three: { title: noon(3), at: "Day 3", slots: slots(3), venue: null },
      none: null,
    });
  });

  test.each(["search", "nodes"])("decode needs no __typename for the abstract type of %s", async (root) => {
    const fields = [
      { "... on Event": ["at", { host: ["born"] }] },
      { "... on Venue": ["opened", { host: ["__typename"] }] },
    ];
    expect(await fetchDecoded(gqlQuery({ [root]: fields }))).toStrictEqual({
      [root]: [
        { at: noon(1), host: { born: june(1) } },
        { opened: june(9), host: null },
      ],
    });
  });

  test("decode takes the partial data of an error", async () => {
    const payload = gqlQuery(event(1, ["at", "broken"]));
    const { data } = await failure((await serveCalendar()).client.request(payload));
    expect(decode(schema, payload, data)).toEqual({ event: { at: noon(1), broken: null } });
    expect([null, undefined, {}].map((each) => decode(schema, payload, each))).toStrictEqual([
      null,
      undefined,
      {},
    ]);
  });

  test("decode takes each part of a batch, and the whole", async () => {
    const parts = [gqlQuery(event(1, ["at"])), gqlQuery(event(2, ["at: title", "when: at"]))];
    const { payload, split } = gqlBatch(parts);
    const data = await (await serveCalendar()).client.request(payload);
    const wanted = [{ at: noon(1) }, { at: "Day 2", when: noon(2) }];
    expect(split({ data }).map((result, index) => decode(schema, parts[index], result.data).event)).toEqual(
      wanted,
    );
    expect(Object.values(decode(schema, payload, data))).toEqual(wanted);
  });

  test("decode takes text written by hand, a document, a payload from a queue and a prepared operation", () => {
    const query = `query A { event(id: 1) { at: title } }
      query B { __schema { types { ... on __Type { name } } } event(id: 1) { ...T ... { ...T } } } fragment T on Event { at }`;
    const prepared = gqlPrepare(gqlQuery(event(param(), ["at"])));
    const data = { event: { at: noon(1).toJSON() } };
    const payloads = [query, parse(query)].map((text) => ({ query: text, operationName: "B" }));
    for (const payload of [...payloads, prepared, structuredClone(prepared({ id: 1 }))])
      expect(decode(schema, payload, data)).toEqual({ event: { at: noon(1) } });
    expect(decode(schema, { query, operationName: "A" }, data)).toEqual(data);
  });

  test("decode takes each event of a subscription", async () => {
    const payload = gqlSubscription({ operation: "held", variables: { since: noon(2) }, fields: ["at"] });
    const events = [];
    for await (const { data } of createSseClient({ url: (await serveCalendar()).url }).iterate(payload))
      events.push(decode(schema, payload, data).held.at);
    expect(events).toEqual([noon(2), noon(3)]);
  });

  test("decode takes the result of a crawl, whose later pages are not serialized again", async () => {
    const { url } = await serveCalendar();
    const payload = gqlQuery([
      { operation: "events", variables: { range: { from: "text" } }, fields: [{ nodes: ["at"] }] },
    ]);
    const ranges = [];
    const fetch = (address, init) => {
      ranges.push(...JSON.stringify(JSON.parse(init.body).variables).match(/text!*/g));
      return globalThis.fetch(address, init);
    };
    const data = await paginate(createClient({ url, fetch }), payload, { schema });
    expect(decode(schema, payload, data).events.nodes).toEqual([1, 2, 3].map((day) => ({ at: noon(day) })));
    expect(ranges.length).toBeGreaterThan(1);
    expect(new Set(ranges)).toEqual(new Set(["text!"]));
  });

  test("decode copies only the objects on the way to a scalar", () => {
    const payload = gqlQuery({ a: event(1, ["at", { host: ["name"] }]), b: event(2, ["title"]) });
    const data = { a: { at: noon(1).toJSON(), host: { name: "Ann" } }, b: { title: "x" } };
    const decoded = decode(schema, payload, data);
    expect(decoded.a).not.toBe(data.a);
    expect(decoded.a.host).toBe(data.a.host);
    expect(decoded.b).toBe(data.b);
  });

  test("decode treats aliases such as __proto__ and constructor as any other key", () => {
    const payload = { query: "{ event(id: 1) { __proto__: at constructor: at } }" };
    const { event } = decode(schema, payload, JSON.parse(`{"event":{"__proto__":"${noon(1).toJSON()}"}}`));
    expect(Object.entries(event)).toEqual([["__proto__", noon(1)]]);
  });

  test.each([
    [
      "parseValue",
      "DateTime",
      "event.slots[0][1]",
      () => decode(schema, gqlQuery(event(1, ["slots"])), { event: { slots: [[null, "soon"]] } }),
    ],
    [
      "serialize",
      "Day",
      "variables.range.or[0].to",
      () => gqlQuery(echo({ variables: { range: { or: [{ to: 1 }] } } })),
    ],
    ["serialize", "Day", "args.days[0][0]", () => gqlQuery(echo({ args: { days: [[1]] } }))],
  ])("an error in %s of %s names the path %s, and has the cause", (method, scalar, path, call) => {
    const error = expectRefusal(call, "INVALID_VALUE", path, new RegExp(`${method} of ${scalar} failed`));
    expect(error.message).toContain(error.cause.message);
  });

  const at = { query: "{ event(id: 1) { at } }" };
  test.each([
    ["a whole answer", at, { data: {} }, "INVALID_INPUT", "", /not the whole answer/],
    ["a promise", at, Promise.resolve({}), "INVALID_INPUT", "", /Await/],
    ["data of another shape", at, { event: [{}] }, "INVALID_INPUT", "event", /an object/],
    [
      "an object where the schema has a list",
      { query: "{ search { ... on Event { at } } }" },
      { search: {} },
      "INVALID_INPUT",
      "search",
      /a list/,
    ],
    ["bare text", at.query, {}, "INVALID_INPUT", "", /a payload/],
    ["a field that the schema lacks", { query: "{ evnt { at } }" }, {}, "UNKNOWN_FIELD", "query", /"event"/],
    ["a fragment that is not defined", { query: "{ ...F }" }, {}, "UNKNOWN_FRAGMENT", "query", /"F"/],
    [
      "a fragment that holds itself",
      { query: "{ event { ...F } } fragment F on Event { venue { ...F } }" },
      {},
      "LIMIT_EXCEEDED",
      "query",
      /256/,
    ],
  ])("decode refuses %s", (_, payload, data, code, path, message) => {
    expectRefusal(() => decode(schema, payload, data), code, path, message);
  });

  test("decode takes a root whose key is data", () =>
    expect(
      decode(schema, { query: "{ data: event(id: 1) { at } }" }, { data: { at: noon(1).toJSON() } }),
    ).toEqual({
      data: { at: noon(1) },
    }));
});

test("withScalars leaves the schema that it was given as it is, and adds to earlier scalars", () => {
  const first = withScalars(loaded, { Day: { serialize: () => "day" } });
  const second = withScalars(first, { Money: { serialize: () => "money", parseValue: undefined } });
  const variables = { day: 1, cost: 2 };
  expect([loaded, first, second].map(({ gqlQuery }) => gqlQuery(echo({ variables })).variables)).toEqual([
    { day: 1, cost: 2 },
    { day: "day", cost: 2 },
    { day: "day", cost: "money" },
  ]);
  expect(second.has("Event.at")).toBe(true);
});

test("a serialize may take an object whose keys are no GraphQL names, as for AppSync's AWSJSON", () => {
  const { gqlQuery } = withScalars(loaded, { JSON: { serialize: JSON.stringify } });
  expect(gqlQuery(echo({ args: { meta: { "a-b": 1 } } })).query).toBe(
    'query { echo (meta: "{\\"a-b\\":1}") }',
  );
});

test.each([
  ["nothing", () => undefined],
  ["a promise", async () => "x"],
])("a serialize that gives %s is an error", (what, serialize) => {
  const { gqlQuery } = withScalars(loaded, { Day: { serialize } });
  expectRefusal(
    () => gqlQuery(echo({ variables: { day: 1 } })),
    "INVALID_VALUE",
    "variables.day",
    new RegExp(what),
  );
});

test.each([
  ["a misspelt scalar", { Datetime: {} }, "UNKNOWN_TYPE", "Datetime", /Did you mean "DateTime"/],
  ["a built-in scalar", { ID: {} }, "UNKNOWN_TYPE", "ID", /no custom scalar/],
  ["an enum", { Status: {} }, "UNKNOWN_TYPE", "Status", /no custom scalar/],
  ["a misspelt function", { Day: { parse: String } }, "INVALID_INPUT", "Day", /parseValue/],
  ["a bare function", { Day: String }, "INVALID_INPUT", "Day", /parseValue/],
  ["text for a function", { Day: { serialize: "iso" } }, "INVALID_INPUT", "Day", /parseValue/],
  ["a list of scalars", [{}], "INVALID_INPUT", "", /an object/],
])("withScalars refuses %s", (_, scalars, code, path, message) => {
  expectRefusal(() => withScalars(loaded, scalars), code, path, message);
});

test("decode gives a copy for a module of format 2, and refuses format 1 and what is no schema", () => {
  const [payload, data] = [{ query: "{ count }" }, { count: 1 }];
  expect(decode(format2, payload, data)).toEqual(data);
  expect(decode(format2, payload, data)).not.toBe(data);
  expectRefusal(() => decode(format1, payload, data), "SCHEMA_FORMAT", "", /Generate it again/);
  expectRefusal(() => decode(payload, payload, data), "INVALID_INPUT", "", /loadSchema/);
});

test("a bundle of the schema's builders has none of the functions for values", async () => {
  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from "gql-braid/schema";`, resolveDir: "." };
    return (await build({ stdin, bundle: true, format: "esm", write: false, logLevel: "error" }))
      .outputFiles[0].text;
  };
  const marks =
    /"withScalars schema"|needsByType|Planner|"decode data"|"toInput record"|INPUT_OBJECT",\n {2}oneOf|Chooser/g;
  expect((await bundle("createBuilders, loadSchema")).match(marks)).toBeNull();
  expect(new Set((await bundle("withScalars, decode, toInput, getType, allFields")).match(marks)).size).toBe(
    7,
  );
});
