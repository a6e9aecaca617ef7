// Jobs against servers whose words the library cannot know. Each good payload ends done, and each bad one failed.
import { requestAll } from "gql-braid/bulk";
import { describe, expect, test } from "vitest";
import { runJob, times, useFakeClock } from "../support/fake-clock.js";
import { asking, createFaultyServer, faultySchema, pathless } from "../support/faulty-server.js";
import { serveLimited } from "../support/limited.js";

const every =
  (step, fault, offset = 37) =>
  (number) =>
    number % step === offset % step ? fault : undefined;
const page = (status) => [status, "<p>"];
const mistyped = (number) => asking(number % 50 === 7 ? `#${number}` : number);

async function run(count, setup, write = asking, options = {}) {
  const server = createFaultyServer(setup);
  const { client } = await serveLimited(faultySchema, {}, (_, payload) => server.answer(payload));
  const outcomes = await requestAll(
    client,
    Array.from({ length: count }, (_, number) => write(number)),
    options,
  );
  return { outcomes, requests: server.requests };
}

function expectRight(outcomes, isBad) {
  const wrong = outcomes.filter(({ index, status, data }) =>
    isBad(index) ? status !== "failed" : status !== "done" || data.issue.number !== index,
  );
  expect(wrong.slice(0, 3)).toEqual([]);
}

describe("a job is right, in few requests, when", () => {
  test.each([
    ["above 12 roots, every root fails", 2000, { limit: { roots: 12, refuses: "every" } }, 330],
    ["each root after the 20th fails", 2000, { limit: { roots: 20, refuses: "after" } }, 200],
    ["20 each spoil the roots after them", 2000, { faultOf: every(100, "spoils") }, 200],
    [
      "they do so in their own words",
      2000,
      { faultOf: every(100, "spoils"), words: { missing: "No", spoilt: "No " } },
      200,
    ],
    ["25 each cause a 500", 5000, { faultOf: every(200, page(500)) }, 800],
    ["one draws a firewall's 403", 1000, { faultOf: every(1000, page(403), 608) }, 80],
    ["the first draws it", 1000, { faultOf: every(1000, page(403), 0) }, 80],
    ["a tenth are not found", 2000, { faultOf: every(10, "missing") }, 50],
    ["none is found", 2000, { faultOf: () => "missing" }, 50],
    [
      "the second half is not found",
      2000,
      { faultOf: (number) => (number >= 1000 ? "missing" : undefined) },
      60,
    ],
  ])("%s", async (_, count, setup, most) => {
    const { outcomes, requests } = await run(count, setup);
    expectRight(outcomes, setup.faultOf ?? (() => false));
    expect(requests).toBeLessThanOrEqual(most);
  });

  test.each([
    [
      "2% have a variable of the wrong type",
      1000,
      mistyped,
      (index) => index % 50 === 7,
      /got invalid value/,
      100,
    ],
    ["all have one typo", 2000, (number) => asking(number, { leaf: "numbr" }), () => true, /numbr/, 80],
    ["all have two", 2000, (number) => asking(number, { leaf: "numbr titel" }), () => true, /numbr/, 80],
    [
      "all give Int for Int!",
      2000,
      (number) => asking(number, { field: "must", type: "Int" }),
      () => true,
      /Int!/,
      80,
    ],
    [
      "a fragment that some share has a typo",
      1000,
      (number) => {
        const { query, variables } = asking(number, { leaf: "...F" });
        return { query: `${query} fragment F on Issue { ${number % 3 ? "number" : "numbr"} }`, variables };
      },
      (index) => index % 3 === 0,
      /numbr/,
      80,
    ],
  ])("%s", async (_, count, write, isBad, message, most) => {
    const { outcomes, requests } = await run(count, {}, write);
    expectRight(outcomes, isBad);
    for (const { error } of outcomes) if (error) expect(error.message).toMatch(message);
    expect(requests).toBeLessThanOrEqual(most);
  });
});

describe("on a fake clock, a job is right, in few requests, when", () => {
  useFakeClock();

  test.each([
    ["roots fail after 300 a second", 1000, { quota: { count: 300, windowMs: 1000 } }, 150],
    ["they come back at a steady rate", 1000, { quota: { count: 300, windowMs: 1000, isSteady: true } }, 150],
    ["a pathless error lasts 2 s", 2000, { outage: { from: 6, ms: 2000, reply: pathless("E17") } }, 80],
    ["a 522 page lasts 3 s", 2000, { outage: { from: 6, ms: 3000, reply: page(522) } }, 80],
    ["a 502 page lasts from the start", 2000, { outage: { from: 1, ms: 3000, reply: page(502) } }, 80],
  ])("%s", async (_, count, setup, most) => {
    const { outcomes, requests } = await runJob(createFaultyServer(setup).answer, times(count, asking));
    expectRight(outcomes, () => false);
    expect(requests).toBeLessThanOrEqual(most);
  });
});

test("a location is not trusted after text that servers count in different ways", async () => {
  const server = createFaultyServer({});
  // As a server that counts bytes would see it.
  const inBytes = ({ query, variables }) =>
    server.answer({ query: query.replaceAll("語", "abc"), variables });
  const { client } = await serveLimited(faultySchema, {}, (_, payload) => inBytes(payload));
  const payloads = Array.from({ length: 60 }, (_, number) => ({
    query: `{ issue(number: ${number}) { ${number % 4 ? "number" : `numbr(text: "${"語".repeat(20)}")`} } }`,
  }));
  expectRight(await requestAll(client, payloads), (index) => index % 4 === 0);
});

test("a server that takes only the operations on its list, and so no control, still answers each", async () => {
  const server = createFaultyServer({});
  const { client } = await serveLimited(faultySchema, {}, (_, payload) =>
    payload.query === asking(0).query ? server.answer(payload) : pathless("Not listed.", 400),
  );
  const payloads = Array.from({ length: 30 }, (_, number) => asking(number, number ? {} : { type: "Int" }));
  expectRight(await requestAll(client, payloads), (index) => index === 0);
});

test("a job whose first hundred payloads all fail alone in the same words ends there", async () => {
  const server = createFaultyServer({ faultOf: () => pathless("E17") });
  const { client } = await serveLimited(faultySchema, {}, (_, payload) => server.answer(payload));
  const outcomes = await requestAll(
    client,
    Array.from({ length: 1000 }, (_, number) => asking(number)),
  );
  expect(outcomes.filter(({ status }) => status === "failed")).toHaveLength(99);
  expect(outcomes[999]).toMatchObject({ status: "unsent", error: { message: "E17" } });
});
