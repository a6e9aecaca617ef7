// The tests of each release that today's build may fail, by name, and why no program is the worse for it.

interface Excuse {
  readonly kind: "a wrong result was corrected" | "a refusal was lifted" | "a count of requests";
  readonly reason: string;
  /** Each is a file under test/ without its ending, and the test's full name. */
  readonly tests: readonly string[];
}

const CONTROL_AFTER_403: Excuse = {
  kind: "a count of requests",
  reason: "A control follows a 403, which one call may have drawn.",
  tests: ["client/failures: a batch refused with 403 makes 1 requests"],
};

const MORE_EXPORTS: Excuse = {
  kind: "a refusal was lifted",
  reason: "The test lists every export, and there are more now. Today's test lists them all.",
  tests: ["", "/client", "/convert", "/schema"].map(
    (entry) => `package: gql-braid${entry} exports what it promises, to ESM and CJS`,
  ),
};

const PLACEHOLDER_IN_HINT: Excuse = {
  kind: "a wrong result was corrected",
  reason: 'A hint told every user to write the type "BookInput". The error\'s code and path are the same.',
  tests: [
    "builders/options: a message names the function and the place, gives the remedy, and holds no value",
    "docs: docs-errors-md-1 compiles, and prints what the page shows",
  ],
};

const MORE_PROGRESS: Excuse = {
  kind: "a refusal was lifted",
  reason: "The test forbids new keys in progress, which has failed and waitingFor now.",
  tests: ["bulk/queries: limits no request starts while the job is told to wait, and progress says so"],
};

const NEWER_FORMAT: Excuse = {
  kind: "a refusal was lifted",
  reason: "The format that the test takes for unknown is known now.",
  tests: ["schema/builders: a module of a format that this version does not know is refused when it loads"],
};

const INVENTED_WORDS: Excuse = {
  kind: "a wrong result was corrected",
  reason:
    "Merged writes were sent again on a vendor's code beside other words, which a Hasura action gives after earlier writes ran.",
  tests: ["bulk/mutations: with maxSize, mutations share requests, run in order, and equal ones each run"],
};

const CHANGED_COMMAND: readonly Excuse[] = [
  {
    kind: "a refusal was lifted",
    reason:
      "The test's last line forbids a newer format than 3. Today's test holds the stored modules to --check.",
    tests: [1, 2, 3].map(
      (format) => `cli/generate: --check judges a stored module of format ${format} by its schema alone`,
    ),
  },
  {
    kind: "a wrong result was corrected",
    reason: "A string was typed as a Date in silence. The command still does it, and warns.",
    tests: ["cli/generate: with --scalar Day=Date, it is false that the compiler may pass over the module"],
  },
];

export const EXCUSES: Readonly<Record<string, readonly Excuse[]>> = {
  "8dbec3e": [
    {
      kind: "a refusal was lifted",
      reason: "Payloads with extensions can be batched.",
      tests: ["batch/batch: merging refuses what cannot share a request (2)"],
    },
    {
      kind: "a refusal was lifted",
      reason: "The command reads a folder, and a schema with no Query type.",
      tests: [
        "cli/generate: a folder gets a one-line cause, and the output stays whole",
        "cli/generate: no Query type gets a one-line cause, and the output stays whole",
      ],
    },
    {
      kind: "a refusal was lifted",
      reason: "Fragments that spread each other twice are no longer unfolded, so they are within the limits.",
      tests: [
        "hostile/limits: cycles, deep nesting, doubling and oversized text are refused under a 256 MB heap",
      ],
    },
    {
      kind: "a refusal was lifted",
      reason: "An empty string is a skipped entry, under strict too.",
      tests: ["hostile/text.property: awkward text as a strict field is refused, or means exactly itself"],
    },
    NEWER_FORMAT,
    {
      kind: "a wrong result was corrected",
      reason: "A JSON scalar sees the order of its keys, and the second root was sent the first's.",
      tests: ["variables/variables: one name, used twice is shared when all is equal (3)"],
    },
    {
      kind: "a wrong result was corrected",
      reason: "Frameworks write their own failures with a data key and no errors, which passed for success.",
      tests: [400, 422].map(
        (status) =>
          `client/failures: a result counts with the status ${status}, through the caller's own fetch too`,
      ),
    },
    {
      kind: "a count of requests",
      reason: "A batch that is too slow or too large is halved.",
      tests: [
        "client/failures: a server that gives an HTML page fails each query of a batch clearly, without multiplying it",
        "client/yoga: automatic batching a server with graphql-armor's default limits still answers everyone",
      ],
    },
    CONTROL_AFTER_403,
    MORE_EXPORTS,
    PLACEHOLDER_IN_HINT,
  ],
  bffa6a5: [
    {
      kind: "a wrong result was corrected",
      reason:
        "An omitted param was sent as undefined, which graphql-js reads as null in place of its default.",
      tests: [
        "document/prepare: a prepared operation fills in its params beside fixed values, anew at each call",
        "document/prepare: with a schema, a param takes its type from where it is used",
      ],
    },
    {
      kind: "a refusal was lifted",
      reason: "A Buffer and a picked file are sent as JSON writes them, unless the variable is an upload.",
      tests: [3, 7].map(
        (row) => `client/options: values that JSON would mangle are refused with the remedy (${row})`,
      ),
    },
    {
      kind: "a wrong result was corrected",
      reason: "An error whose path leads to a null is that root's alone, as the spec says.",
      tests: [
        '{"a":null,"a_2":{"x":1},"b":null}, errors at [["a"]]',
        '{"a":{"x":null},"a_2":{"x":null},"b":{"x":1}}, errors at [["a","x"]]',
      ].map((row) => `batch/batch: split with the data ${row} go to each who may be affected`),
    },
    {
      kind: "a wrong result was corrected",
      reason:
        "Merged writes were done though a server had rolled them back, so they go singly unless maxSize is given.",
      tests: [
        "bulk/mutations: a failed non-null root leaves its neighbours unknown, and the rest unsent",
        "bulk/mutations: an upload goes alone, in its turn",
        ...[
          '[502,{"data":null,"errors":[{"message":"This may be the result of a timeout."}]}]',
          '[503,{},{"retry-after":0}]',
          '[200,{"errors":[{"message":"Something went wrong."}]}]',
          '[200,{"data":null,"errors":[{"message":"Rolled back."}]},{"x-ratelimit-remaining":0}]',
          '[200,{"data":null,"errors":[{"type":"RESOURCE_LIMITS_EXCEEDED","message":"Limits."}]}]',
        ].map(
          (reply) =>
            `bulk/mutations: after ${reply}, which does not show that nothing ran, none is sent again`,
        ),
      ],
    },
    {
      kind: "a wrong result was corrected",
      reason: "A good query was failed for an error that had passed, or that the server gave to everything.",
      tests: [
        "bulk/pagination: an error in a page is an error that holds what was gathered",
        "bulk/queries: a job that ends early for a server that refuses everything alike does not ask about each payload",
      ],
    },
    {
      kind: "a count of requests",
      reason:
        "A control is sent after a failure. These tests list the requests, or cannot read one with no book in it.",
      tests: [
        "bulk/pagination: a page that is too large (timeout) is halved",
        "bulk/queries: sizes grow back after a passing fault",
        "client/limits: a batch of ten that is throttled or unauthorized is one request, and each gets its own copy of the answer (4)",
        "client/limits: a batch of ten that gets a 500 page for good is retried whole, then tried with two parts alone",
        "client/limits: a batch of ten in which part 0 crashes the server answers the others",
        "client/limits: a batch of ten in which part 4 crashes the server answers the others",
        "client/limits: a batch of ten is not sent singly once a part tried alone is throttled",
      ],
    },
    {
      kind: "a count of requests",
      reason: "The last calls of a batch are sent again if they fail, since a limit looks the same.",
      tests: ["Yoga", "Apollo Server", "Mercurius"].map(
        (server) => `client/servers: ${server} gives each batched caller its lone result when a field fails`,
      ),
    },
    CONTROL_AFTER_403,
    MORE_EXPORTS,
    PLACEHOLDER_IN_HINT,
    MORE_PROGRESS,
    NEWER_FORMAT,
    ...CHANGED_COMMAND,
  ],
  "693d346": [
    {
      kind: "a refusal was lifted",
      reason:
        "An inner list with hasNextPage and no cursor is a preview, and is returned as it came, as in bffa6a5.",
      tests: [
        "bulk/lists: a list that is not followed and hints at more is an error: { all(first: 100) { nodes { all(first: 9) { nodes { id } pageInfo { hasNextPage } } } pageInfo { hasNextPage endCursor } } }",
      ],
    },
    {
      kind: "a wrong result was corrected",
      reason:
        "A param that is passed as undefined was dropped, so a client that merges variables could not clear it. An omitted one still stays out.",
      tests: [
        "document/prepare: a param with no value is left out, so that its default applies without JSON in between",
      ],
    },
    {
      kind: "a count of requests",
      reason: "Calls that fail in the same words may share a DataLoader, so each is sent again alone.",
      tests: ["Yoga", "Apollo Server", "Mercurius"].map(
        (server) => `client/servers: ${server} gives each batched caller its lone result when a field fails`,
      ),
    },
    MORE_EXPORTS,
    PLACEHOLDER_IN_HINT,
    MORE_PROGRESS,
    NEWER_FORMAT,
    INVENTED_WORDS,
    ...CHANGED_COMMAND,
  ],
  dc84b69: [
    {
      kind: "a refusal was lifted",
      reason: "A feed that gains rows in front is followed, and comes whole.",
      tests: ["offset", "number"].map(
        (style) => `bulk/ends: a crawl rejects, with what was gathered, on a row put in front, by ${style}`,
      ),
    },
    {
      ...INVENTED_WORDS,
      tests: [
        'bulk/proofs: after [200,{"errors":[{"message":"Rate limit exceeded","extensions":{"path":"$","code":"rate-limit-exceeded"}}]}], 3 that did not run are sent again',
        "bulk/limits-and-outages: Hasura's own throttle on merged writes is waited for",
        'bulk/proofs: after [200,{"errors":[{"message":"No.","extensions":{"code":"GRAPHQL_VALIDATION_FAILED"}}]}], 3 that did not run are sent again',
        ...INVENTED_WORDS.tests,
      ],
    },
    {
      ...MORE_EXPORTS,
      tests: [
        ...["", "/client", "/schema"].map(
          (entry) => `package: gql-braid${entry} exports what it promises, to ESM and CJS`,
        ),
        ...["`gql-braid`", "`gql-braid/client`", "`gql-braid/schema`", "A generated module"].flatMap(
          (heading) => [
            `api: '${heading}' the names on the page are exactly the exports`,
            `api: '${heading}' a name is listed as a type only if it does not exist at run time`,
          ],
        ),
        "api: the command and its options are those that --help shows",
      ],
    },
    {
      kind: "a refusal was lifted",
      reason:
        "The test forbids a new optional key or type parameter. types.mts checks that the released uses compile.",
      tests: [
        ...["", "/client", "/bulk", "/convert", "/document", "/gql-query-builder", "/schema"].map(
          (entry) => `api: '\`gql-braid${entry}\`' each type has as many type parameters as it declares`,
        ),
        ...["client", "bulk"].map(
          (entry) => `api: '\`gql-braid/${entry}\`' an object whose keys are shown has exactly those keys`,
        ),
      ],
    },
    {
      kind: "a refusal was lifted",
      reason: '"*" leaves out a field that a fragment in the same list gives arguments.',
      tests: ["a loaded schema", ...[1, 2, 3].map((format) => `a stored module of format ${format}`)].map(
        (schema) =>
          `schema/star: "*" with ${schema} refuses a conflict between an expanded field and a fragment's`,
      ),
    },
    {
      kind: "a wrong result was corrected",
      reason: "A name was suggested however far it was. The error's code and path are the same.",
      tests: [
        "schema/load: a loaded schema and a generated module suggest the same name, also where several are equally near",
      ],
    },
    {
      kind: "a refusal was lifted",
      reason:
        "The direct path takes colliding scalars, and the test asks that it give up. The payload is the same.",
      tests: [
        'builders/direct.property: the way is pipeline for [{"operation":"b1: book","variables":{"id":1}},{"operation":"b2: book","variables":{"id":2}}]',
      ],
    },
    ...CHANGED_COMMAND,
    NEWER_FORMAT,
  ],
};

/** Uses of released types, named as types.mts prints them, that today's build may refuse. */
export const EXCUSED_TYPES: readonly { readonly reason: string; readonly uses: readonly string[] }[] = [
  {
    reason: "A later release let this input take more, and its programs write that. No type can serve both.",
    uses: [
      "8dbec3e read CallOptions.headers",
      "8dbec3e read ClientOptions.headers",
      "693d346 read ListOptions",
      "693d346 read PaginateOptions.lists",
    ],
  },
  {
    reason: "Options take { name: options }, so a program that takes them apart may be given that form.",
    uses: [
      ...["8dbec3e", "bffa6a5", "693d346", "dc84b69"].map((release) => `${release} read Roots`),
      ...["bffa6a5", "693d346", "dc84b69"].map((release) => `${release} read SelectionOf`),
    ],
  },
  {
    reason:
      "Earlier programs write Progress without failed and waitingFor, so those keys are optional. Each still reads as before.",
    uses: ["dc84b69 read the required keys of Progress"],
  },
  {
    reason:
      "Earlier programs write Builders without fragment, so that key is optional. It still reads as before.",
    uses: ["bffa6a5 read the required keys of Builders"],
  },
  {
    reason:
      "The class gained headers, reason and retryAfterMs in bffa6a5, whose programs count on those keys.",
    uses: ["8dbec3e write GqlRequestError"],
  },
];

/** Kinds of crawl and job, named as whole.mts prints them, that a release got whole though it could not have known. */
export const EXCUSED_CASES: readonly { readonly reason: string; readonly cases: readonly string[] }[] = [
  {
    reason: "A list that ends below its total looks the same as a search that stops at 1,000 results.",
    cases: ["offset", "number", "token", "key", "inclusive key"].map(
      (style) => `by ${style}: the total is too high`,
    ),
  },
  {
    reason:
      "Merged writes were sent again on a code alone, which a resolver may raise after earlier writes ran.",
    cases: ["no trouble", "a limit on roots", "a quota with 429"].map(
      (trouble) => `merged writes: some are too complex, ${trouble}`,
    ),
  },
];

/** Prints each failure that has no excuse, and each excuse that is not needed. Either fails the check. */
export function report(failures: ReadonlyMap<string, string>, excused: readonly string[]): void {
  const problems = [
    ...[...failures].filter(([name]) => !excused.includes(name)),
    ...excused.filter((name) => !failures.has(name)).map((name) => [name, "It needs no excuse."]),
  ];
  for (const [name, message] of problems) console.error(`FAILED ${name}\n    ${message}`);
  if (problems.length) process.exitCode = 1;
}
