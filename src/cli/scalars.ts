/** The scalars that AWS AppSync supplies, and how they arrive in JSON. */
export const APPSYNC_SCALARS: ReadonlyMap<string, string> = new Map([
  ["AWSDate", "string"],
  ["AWSDateTime", "string"],
  ["AWSEmail", "string"],
  ["AWSIPAddress", "string"],
  ["AWSJSON", "string"],
  ["AWSPhone", "string"],
  ["AWSTime", "string"],
  ["AWSTimestamp", "number"],
  ["AWSURL", "string"],
]);

/** The TypeScript type of each of the spec's scalars, in a result. */
export const BUILT_IN_SCALARS: ReadonlyMap<string, string> = new Map([
  ["Boolean", "boolean"],
  ["Float", "number"],
  ["ID", "string"],
  ["Int", "number"],
  ["String", "string"],
]);
