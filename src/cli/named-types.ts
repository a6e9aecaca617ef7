import { type GraphQLNamedType, type GraphQLSchema, isIntrospectionType } from "graphql";
import { byName } from "../schema/lookup.js";

/** The schema's types, sorted by name, without introspection types such as `__Schema`. */
export function namedTypesOf(schema: GraphQLSchema): GraphQLNamedType[] {
  return byName(Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type)));
}
