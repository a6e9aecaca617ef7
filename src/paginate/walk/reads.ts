// How a walk says what it needs. It sends nothing itself: it yields the pages that it wants read, and is given them.

/** A page to read. With no `at`, it is the first page, as the query has it. */
export interface Read {
  readonly at: unknown;
  readonly size: number | undefined;
}

export type Items = readonly unknown[];

export interface Reading {
  readonly value: unknown;
  readonly items: Items;
  readonly hasErrors: boolean;
}

/** Work that may need pages. It gets `undefined` for a page that could not be read, which proves nothing. */
export type Steps<Result> = Generator<readonly Read[], Result, readonly (Reading | undefined)[]>;

/** Reads pages together, and gives the items of each. */
export function* itemsAt(...reads: readonly Read[]): Steps<(Items | undefined)[]> {
  return (yield reads).map((reading) => reading?.items);
}
