// The roots about books. This file knows nothing of the request that they end up in.
export const bookById = (id: number) =>
  ({ operation: "book", variables: { id }, fields: ["title", "year"] }) as const;
