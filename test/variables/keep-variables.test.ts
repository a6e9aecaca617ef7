import { DefaultQueryAdapter, gqlQuery } from "gql-braid";
import { describe, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal } from "../support/shop.js";

const wrapping = (directives) =>
  class extends DefaultQueryAdapter {
    operationWrapperTemplate(parts) {
      return super.operationWrapperTemplate({ ...parts, directives });
    }
  };

describe.each([[null], [[]], [{}]])("a kept variable whose value %j has no type", (lang) => {
  const config = { variables: { lang }, keepVariables: ["lang"] };
  const refuses = (build) => void expectRefusal(build, "INVALID_VARIABLE", "config.variables.lang");

  test("is left out where nothing can use it", () => {
    for (const build of [gqlQuery, typed.gqlQuery]) {
      expectPayload(build({ books: ["id"] }, config), "query { books { id } }");
      expectPayload(
        build({ books: ["...F"] }, { ...config, fragments: ["fragment F on Book { id }"] }),
        "query { books { ...F } } fragment F on Book { id }",
      );
    }
    expectPayload(gqlQuery("count", config, wrapping("@cached")), "query @cached { count }");
  });

  test("is refused beside a spread with no definition", () => {
    refuses(() => gqlQuery({ books: ["...Later"] }, config));
    refuses(() =>
      gqlQuery({ books: ["...F"] }, { ...config, fragments: ["fragment F on Book { ...Later }"] }),
    );
  });

  test("is refused where an adapter's text uses it", () =>
    refuses(() => gqlQuery("count", config, wrapping("@cached(scope: $lang)"))));
});

test("keepVariables must be a list", () => {
  expectRefusal(() => gqlQuery(["count"], { keepVariables: "id" }), "INVALID_INPUT", "config.keepVariables");
});
