import { type GraphQLNamedType, type GraphQLSchema, isIntrospectionType } from "graphql";
import { byName } from "../schema/lookup.js";

export function typesOf(schema: GraphQLSchema): GraphQLNamedType[] {
  return byName(Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type)));
}
