// A program that types.test.ts compiles beside the calendar's generated module. It is never run.
import { gqlPrepare, type Payload, param, type ResultOf, types, type VariablesOf } from "gql-braid";
import type { Client } from "gql-braid/client";
import {
  allFields,
  decode,
  type Encoded,
  getType,
  type LoadedSchema,
  type TypeDescription,
  toInput,
  withScalars,
} from "gql-braid/schema";
import { same } from "./expect.js";
import * as format3 from "./format-3.js";
import scalars, { Money } from "./scalars.js";
import * as schema from "./schema.js";

declare const client: Client;
declare const loaded: LoadedSchema;
declare const name: string;
const { gqlQuery, gqlMutation } = schema;

// Results are opaque until they are decoded.
export const payload = gqlQuery({ "event(id: 1)": ["title", "at", "slots", "meta", { venue: ["spot"] }] });
const raw = await client.request(payload);
same<NonNullable<typeof raw.event>["at"], Encoded<Date>>();
// @ts-expect-error An encoded value is no Date.
raw.event?.at.getTime();
// @ts-expect-error Nor is it the string that it may be at run time.
export const early: string | undefined = raw.event?.at;

type Wanted = {
  event: {
    title: string;
    at: Date;
    slots: ((Date | null)[] | null)[] | null;
    meta: unknown;
    venue: { spot: { x: number; y: number } | null } | null;
  } | null;
};
export const data = decode(schema, payload, raw);
same<typeof data, Wanted>();
// @ts-expect-error It is decoded already.
decode(schema, payload, data);
// @ts-expect-error This is the data of another payload.
decode(schema, payload, { count: 1 });

// JSON of no known type gets the payload's type, and partial data keeps its own.
const fromAny = decode(schema, payload, JSON.parse(""));
same<typeof fromAny, Wanted>();
const fromUnknown = decode(schema, payload, {} as unknown);
same<typeof fromUnknown, Wanted>();
const fromMaybe = decode(schema, payload, raw as typeof raw | null | undefined);
same<typeof fromMaybe, Wanted | null | undefined>();
const fromPart = decode(schema, payload, {} as { event?: { at: Encoded<Date> | null } });
same<typeof fromPart, { event?: { at: Date | null } }>();

// A program can wrap the two calls once.
export const request = async <P extends Payload<object>>(given: P) =>
  decode(schema, given, await client.request(given));
const wrapped = await request(payload);
same<typeof wrapped, Wanted>();

// Inputs have the type that serialize takes, or else the type of a decoded result.
same<schema.ScalarInputs["Day"], Date | string>();
same<schema.ScalarInputs["DateTime"], Date>();
same<schema.ScalarInputs["Money"], Money>();
same<schema.Scalars["Money"], string>();
gqlQuery({
  operation: "echo",
  variables: { day: new Date(), cost: new Money(1), range: { or: [{ to: "x" }] } },
});
gqlQuery({ operation: "echo", args: { day: new Date(), cost: new Money(1), spots: [{ x: 1, y: 2 }] } });
// @ts-expect-error A number is no Day.
gqlQuery({ operation: "echo", variables: { day: 1 } });
// @ts-expect-error Nor is it one in args.
gqlQuery({ operation: "echo", args: { range: { from: 1 } } });
const prepared = gqlPrepare(gqlQuery({ operation: "echo", variables: { day: param() } }));
same<VariablesOf<typeof prepared>["day"], Date | string | null | undefined>();
const fromPrepared = decode(schema, prepared, await client.request(prepared({})));
same<typeof fromPrepared, { echo: unknown }>();

// With a loaded schema, hints give the types, and decode leaves them as they are.
const withDates = withScalars(loaded, scalars);
same<typeof withDates, LoadedSchema>();
type Json = string | Json[] | { [key: string]: Json };
const hinted = withDates.gqlQuery({ event: [{ at: types.custom<Date>(), meta: types.custom<Json>() }] });
const hintedData = decode(withDates, hinted, await client.request(hinted));
same<typeof hintedData.event.at, Date>();
export const json: Json = hintedData.event.meta;

export const input = toInput(schema, "EventInput", { ...data.event, venue: "v" });
same<typeof input, schema.Inputs["EventInput"]>();
gqlMutation({ operation: "save", variables: { input }, fields: ["id"] });
// @ts-expect-error Event is no input.
toInput(schema, "Event", {});
// @ts-expect-error The record may be null.
toInput(schema, "EventInput", data.event);
loaded.gqlMutation({ operation: "save", variables: { input: toInput(loaded, name, {}) } });
format3.gqlMutation({
  operation: "save",
  variables: { input: toInput(format3, "BookInput", {}) },
  fields: ["id"],
});

export const status = getType(schema, "Status");
same<(typeof status.enumValues)[number]["name"], schema.Enums["Status"]>();
const [hit, node, person, range] = [
  getType(schema, "Hit"),
  getType(schema, "Node"),
  getType(schema, "Person"),
  getType(schema, "Range"),
];
same<
  [typeof hit.kind, typeof node.kind, typeof person.kind, typeof range.kind],
  ["UNION", "INTERFACE", "OBJECT", "INPUT_OBJECT"]
>();
same<typeof hit.possibleTypes, readonly ("Event" | "Venue")[]>();
same<(typeof person.fields)[number]["name"], "born" | "name">();
same<(typeof range.fields)[number]["name"], "from" | "note" | "or" | "to">();
export const described: TypeDescription[] = [status, hit, node, person, range];
const unknowns = [
  getType(schema, name),
  getType(schema, "Nope"),
  getType(loaded, "Status"),
  getType(format3, "Order"),
] as const;
type Maybe = TypeDescription | undefined;
same<typeof unknowns, readonly [Maybe, Maybe, Maybe, Maybe]>();
// @ts-expect-error The data is read-only.
status.enumValues.pop();

type EventLeaf = "at" | "broken" | "code" | "id" | "meta" | "slots" | "status" | "title" | "views";
type EventIn<P> = ResultOf<P> extends { event: infer Event } ? NonNullable<Event> : never;
export const flat = gqlQuery({ "event(id: 1)": allFields(schema, "Event") });
same<keyof EventIn<typeof flat>, EventLeaf>();
same<EventIn<typeof flat>["title"], string>();
export const columns = allFields(schema, "Event", { depth: 2 });
export const fewer = columns.filter((entry) => entry !== "broken");
const deep = gqlQuery({ operation: "event", variables: { id: 1 }, fields: columns });
same<keyof EventIn<typeof deep>, EventLeaf | "host" | "venue">();
same<EventIn<typeof deep>["host"], { born: Encoded<Date> | null; name: string } | null>();
const more = gqlQuery({
  "event(id: 1)": [...allFields(schema, "Event", { deprecated: true }), { host: ["name"] }],
});
same<keyof EventIn<typeof more>, EventLeaf | "starts" | "host">();
same<EventIn<typeof more>["title"], string>();
same<EventIn<typeof more>["host"], { name: string } | null>();
const page = gqlQuery({ events: allFields(schema, "EventConnection", { depth: 3 }) });
type Page = ResultOf<typeof page>["events"];
same<Page["pageInfo"], { endCursor: string | null; hasNextPage: boolean }>();
same<keyof Page["nodes"][number], EventLeaf | "host" | "venue">();
const empty = gqlQuery({ "event(id: 1)": [{ secrets: allFields(schema, "Secrets") }] });
same<EventIn<typeof empty>, { secrets: { __typename: "Secrets" } | null }>();

export const search = gqlQuery({ search: allFields(schema, "Hit") });
type Venue = Extract<ResultOf<typeof search>["search"][number], { __typename: "Venue" }>;
same<keyof Venue, "__typename" | "at" | "code" | "Venue_code" | "id" | "opened" | "spot">();
same<[Venue["id"], Venue["Venue_code"]], [string, string | null | undefined]>();

const anyDepth = gqlQuery({ "event(id: 1)": allFields(schema, "Event", { depth: name.length }) });
same<EventIn<typeof anyDepth>["title"], unknown>();
const old = format3.gqlQuery({ shops: allFields(format3, "Shop") });
same<ResultOf<typeof old>, { shops: { city: string; id: string }[] }>();
loaded.gqlQuery({ events: allFields(loaded, name, { depth: 3 }) });
// @ts-expect-error Status has no fields.
allFields(schema, "Status");
// @ts-expect-error These are the fields of another type.
gqlQuery({ "event(id: 1)": allFields(schema, "Venue") });
