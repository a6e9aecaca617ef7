// Catches variables that were passed as the options of a call, which is where graphql-request takes them.

import { GqlRequestError } from "../failures/error.js";
import type { Body } from "../http/body.js";
import type { Settings } from "../http/settings.js";
import { isObject } from "../values/objects.js";
import type { CallOptions } from "./options.js";

const OPTIONS: readonly string[] = [
  "signal",
  "headers",
  "timeout",
  "retry",
  "batch",
] satisfies (keyof CallOptions)[];

/**
 * The keys of the context that TanStack Query gives a `queryFn` or a `mutationFn`. Programs pass that whole context as
 * a call's options, for its `signal`, so these keys are not misplaced variables.
 */
const TANSTACK_CONTEXT: readonly string[] = [
  "queryKey",
  "mutationKey",
  "client",
  "meta",
  "pageParam",
  "direction",
];

/**
 * Throws if a key in a call's options names a variable that the operation declares and the payload gives no value:
 * `request({ query: "query ($id: ID) { … }" }, { id: 1 })`. Other unknown keys are allowed, since programs may keep
 * their own data among the options.
 */
export function refuseMisplacedVariables(
  { payload, typeOf }: Body,
  options: unknown,
  { refresh }: Settings,
  otherKeys: readonly string[],
): void {
  if (!isObject(options)) return;
  const isContext = "queryKey" in options || "mutationKey" in options;
  const isOption = (key: string): boolean =>
    OPTIONS.includes(key) ||
    otherKeys.includes(key) ||
    (key === "refresh" && !!refresh && options.refresh === false) ||
    (isContext && TANSTACK_CONTEXT.includes(key));
  const given = [
    ...Object.entries(options).filter(([key]) => !isOption(key)),
    ...Object.entries(isObject(options.variables) ? options.variables : {}),
  ];
  // Some servers take `variables` as JSON text. Such text is not checked.
  const sent = payload.variables ?? {};
  if (!given.length || !isObject(sent)) return;
  const isSent = (name: string): boolean => Object.hasOwn(sent, name) && sent[name] !== undefined;
  const [name] = given.find(([key, value]) => value !== undefined && !isSent(key) && typeOf(key)) ?? [];
  if (name)
    throw new GqlRequestError(
      "INVALID_REQUEST",
      `The variable "${name}" is among the call's options, which are not sent. Write { query, variables: { ${name} } } as the first argument.`,
    );
}
