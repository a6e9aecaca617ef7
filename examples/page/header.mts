// What the page's header needs.
import { gqlQuery, types } from "gql-braid";

export const headerQuery = gqlQuery({ me: types.string }, { operationName: "Header" });
