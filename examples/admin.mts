// What an admin screen does, with a schema that it learns from the server: it lists a table with its relations, shows
// a form with an enum's choices, and saves an edited record. A Date goes both ways.
// Usage: npm run example:admin
import assert from "node:assert/strict";
import type { Payload } from "gql-braid";
import { type Client, createClient, introspect } from "gql-braid/client";
import { allFields, decode, getType, loadSchema, toInput, withScalars } from "gql-braid/schema";
import { startShop } from "./server.mjs";

/** TypeScript does not know a loaded schema, so the program says what it relies on. */
interface Reading {
  id: string;
  at: Date;
  shop: { id: string };
}

const WEEK = 7 * 24 * 60 * 60 * 1000;

async function editReading(client: Client): Promise<void> {
  const schema = withScalars(loadSchema(await introspect(client)), {
    DateTime: { parseValue: (text: string) => new Date(text), serialize: (date: Date) => date.toISOString() },
  });
  const request = async (payload: Payload): Promise<Record<string, unknown>> =>
    decode(schema, payload, await client.request(payload));
  const fields = allFields(schema, "Reading", { depth: 2 });
  const list = async (): Promise<Reading[]> =>
    (await request(schema.gqlQuery({ readings: fields }))).readings as Reading[];

  const readings = await list();
  console.table(readings);

  console.log("The form:");
  for (const { name, type, namedType } of getType(schema, "ReadingInput")?.fields ?? []) {
    const choices = getType(schema, namedType)?.enumValues?.map((value) => value.name);
    console.log(`  ${name}: ${choices ? `one of ${choices.join(", ")}` : type}`);
  }

  const [reading] = readings;
  const at = new Date(reading.at.getTime() + WEEK);
  const input = toInput(schema, "ReadingInput", { ...reading, at, shop: reading.shop.id });
  await request(
    schema.gqlMutation({ operation: "saveReading", variables: { id: reading.id, input }, fields }),
  );

  const [saved] = await list();
  assert.deepEqual(saved, { ...reading, at });
  console.log(`Moved reading ${saved.id} from ${reading.at.toUTCString()} to ${saved.at.toUTCString()}.`);
}

const shop = await startShop();
await editReading(createClient({ url: shop.url })).finally(shop.stop);
