import { gqlQuery } from "gql-braid";
import { test } from "vitest";
import { expectPayload } from "../support/shop.js";

test.each([16, 17])("among %i variables of a field, $name finds its own, or else the config's", (count) => {
  const names = Array.from({ length: count }, (_, index) => `v${index}`);
  const variables = Object.fromEntries(names.map((name, index) => [name, index]));
  const ids = [...names, "outer"].map((name) => `$${name}`).join(", ");
  expectPayload(
    gqlQuery(
      { operation: `books(ids: [${ids}])`, variables, fields: ["id"] },
      { variables: { v0: -1, outer: 99 } },
    ),
    `query (${[...names, "outer"].map((name) => `$${name}: Int`).join(", ")}) { books (ids: [${ids}]) { id } }`,
    { ...variables, outer: 99 },
    `{ books(ids: [${Object.values(variables)}, 99]) { id } }`,
  );
});
