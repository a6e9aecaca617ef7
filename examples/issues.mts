// An issue tracker in GitHub's style: 250 issues, a tenth of them with three pages of comments, and 150 labels.
import { createSchema } from "graphql-yoga";

interface PageArguments {
  first?: number | null;
  after?: unknown;
  last?: number | null;
  before?: unknown;
}

/** Writes an index as a cursor, and reads it back. */
interface Cursors {
  write(index: number): unknown;
  read(cursor: unknown): number;
}

interface Issue {
  __typename: "Issue";
  id: string;
  number: number;
  title: string;
}

const times = <T,>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** One page of a Relay connection. */
export function pageOf(
  items: readonly unknown[],
  { first, after, last, before }: PageArguments,
  cursors: Cursors = { write: String, read: Number },
): object {
  let start = after === undefined || after === null ? 0 : cursors.read(after) + 1;
  let end = before === undefined || before === null ? items.length : cursors.read(before);
  if (first) end = Math.min(end, start + first);
  if (last) start = Math.max(start, end - last);
  const edges = items
    .slice(start, end)
    .map((node, index) => ({ node, cursor: cursors.write(start + index) }));
  const pageInfo = {
    hasNextPage: end < items.length,
    hasPreviousPage: start > 0,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { edges, nodes: edges.map(({ node }) => node), pageInfo, totalCount: items.length };
}

const issue = (number: number): Issue => ({
  __typename: "Issue",
  id: `issue-${number}`,
  number,
  title: `Issue ${number}`,
});
const issues = times(250, issue);
const labels = times(150, (index) => ({ name: `label ${index}` }));
const commentsOf = ({ number }: Issue): object[] =>
  times(number % 10 ? 4 : 27, (index) => ({ body: `Comment ${index} on ${number}` }));
const connection = (type: string): string =>
  `type ${type}Connection { nodes: [${type}!]!, pageInfo: PageInfo! }`;

export const issueSchema = createSchema({
  typeDefs: `
    interface Node { id: ID! }
    type PageInfo { hasNextPage: Boolean!, endCursor: String }
    type Issue implements Node { id: ID!, number: Int!, title: String!, comments(first: Int, after: String): CommentConnection! }
    type Comment { body: String! }
    type Label { name: String! }
    ${["Issue", "Comment", "Label"].map(connection).join("\n")}
    type Query {
      node(id: ID!): Node
      issue(number: Int): Issue
      issues(first: Int, after: String): IssueConnection!
      labels(first: Int, after: String): LabelConnection!
    }`,
  resolvers: {
    Query: {
      node: (_, { id }) => issues.find((each) => each.id === id),
      issue: (_, { number }) => issue(number),
      issues: (_, args) => pageOf(issues, args),
      labels: (_, args) => pageOf(labels, args),
    },
    Issue: { comments: (parent, args) => pageOf(commentsOf(parent), args) },
  },
});
