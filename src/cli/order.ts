import { type GraphQLNamedType, type GraphQLSchema, isIntrospectionType } from "graphql";

/** By code unit, so that neither the source's order nor the machine's locale shows in the output. */
export function byName<T extends { readonly name: string }>(items: Iterable<T>): T[] {
  return [...items].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function typesOf(schema: GraphQLSchema): GraphQLNamedType[] {
  return byName(Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type)));
}
