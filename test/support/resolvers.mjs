import {
  executeSync,
  GraphQLError,
  getNullableType,
  isAbstractType,
  isEnumType,
  isListType,
  isObjectType,
  parse,
  validate,
} from "graphql";

function hash(text) {
  let value = 2166136261;
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 16777619);
  return (value ^ (value >>> 15)) >>> 1;
}

/** A seeded source of numbers in [0, 1). */
export function seeded(seed) {
  let count = 0;
  return () => hash(`${hash(`${seed}:${count++}`)}`) / 2 ** 31;
}

function valueFor(schema, wrapped, seed) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return [1, 2].map((index) => valueFor(schema, type.ofType, hash(`${seed}/${index}`)));
  if (isAbstractType(type)) {
    const possible = schema.getPossibleTypes(type);
    return { seed, __typename: possible[seed % possible.length].name };
  }
  if (isObjectType(type)) return { seed };
  if (isEnumType(type)) return type.getValues()[seed % type.getValues().length].value;
  return { Int: seed, Float: seed / 8, Boolean: seed % 2 === 0 }[type.name] ?? `v${seed}`;
}

/**
 * Gives every field that has no resolver one whose value depends on its arguments and on all those
 * above it. The context may hold `log`, for mutations, and `failEvery`, to make some fields throw.
 */
export function withResolvers(schema) {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      field.resolve ??= (parent, args, context) => {
        const call = `${field.name}${JSON.stringify(args)}`;
        const seed = hash(`${parent?.seed} ${call}`);
        if (type === schema.getMutationType() || type.name === "Admin") context?.log?.push(call);
        if (context?.failEvery && seed % context.failEvery === 0) throw new GraphQLError(`failed ${seed}`);
        return valueFor(schema, field.type, seed);
      };
    }
  }
  return schema;
}

/** Validates and executes a payload as a server would, with JSON on both sides. */
export function execute(schema, payload, contextValue = {}) {
  const { query, variables, operationName } = JSON.parse(JSON.stringify(payload));
  const document = parse(query);
  const [problem] = validate(schema, document);
  if (problem) throw new Error(`${problem.message}\n${query}`);
  return JSON.parse(
    JSON.stringify(executeSync({ schema, document, variableValues: variables, operationName, contextValue })),
  );
}
