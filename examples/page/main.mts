// What the body of the page needs.
import { gqlQuery, type Payload, types } from "gql-braid";

export function bookQuery(id: number): Payload<{ book: { title: string } }> {
  return gqlQuery(
    { operation: "book", variables: { id }, fields: [{ title: types.string }] },
    { operationName: "Book" },
  );
}

export const adsQuery = gqlQuery({ ad: types.string }, { operationName: "Ads" });

export const salesQuery = gqlQuery({ sold: types.number }, { operationName: "Sales" });
