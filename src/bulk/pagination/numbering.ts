// Finds out what the first answer was, when a query for a numbered list gives no page number.
import type { Memory } from "./memory.js";
import type { Reread } from "./moves.js";
import { areDistinct } from "./paths.js";
import type { PageView } from "./styles/style.js";

/** Resolves to the number of the first answer's page, or to `"whole"` if that answer was the whole list. */
export type FindNumbering = (reread: Reread) => Promise<0 | 1 | "whole">;

type Items = readonly unknown[];

const GIVE_NUMBER = "Give the first page's number in the query.";

/**
 * Most servers count pages from 1. Spring and json-graphql-server count from 0, and the latter gives the whole list
 * when no page is named. Pages 1 and 0 are compared with the first answer to tell these apart.
 */
export function numberingOf(first: PageView, memory: Memory): FindNumbering {
  const identities = first.items.map(memory.identify);
  const { length } = identities;
  const isKnown = (item: unknown): boolean => memory.placeOf(item) !== undefined;
  const startsAlike = (items: Items): boolean =>
    items.every((item, index) => memory.identify(item) === identities[index]);
  const isFirstAnswer = (items: Items): boolean => items.length === length && startsAlike(items);
  /** A page that has changed meanwhile still shares most of its items with the first answer. */
  const likeness = (items: Items): number => (isFirstAnswer(items) ? Infinity : items.filter(isKnown).length);

  return async (reread) => {
    const read = async (page: number): Promise<Items> => (await reread(page, first.size))?.items ?? [];

    /** An answer that is longer than a page may still have been capped, so the page that would follow it is read. */
    async function confirmWhole(pageLength: number): Promise<"whole"> {
      const pagesHeld = Math.floor(length / pageLength);
      const following = (await Promise.all([pagesHeld, pagesHeld + 1].map(read))).flat();
      if (following.every((item) => item === null || isKnown(item))) return "whole";
      return first.refuse("gave neither one page nor all of them", GIVE_NUMBER);
    }

    const pageOne = await read(1);
    if (isFirstAnswer(pageOne)) return 1;
    const holdsPageOne = pageOne.length < length && memory.hasAll(pageOne);
    if (holdsPageOne && length > (first.size ?? Infinity)) return confirmWhole(pageOne.length);
    const pageZero = await read(0);
    // A server may take page 0 for no page at all. And among rows that look alike, any page seems to hold any other.
    if (holdsPageOne && areDistinct(identities) && (startsAlike(pageOne) || !isFirstAnswer(pageZero)))
      return confirmWhole(pageOne.length);
    const [likeZero, likeOne] = [pageZero, pageOne].map(likeness);
    // With no id, items that hold a field such as the time match no page.
    if (!likeZero && !likeOne && pageOne.length && memory.hasIds)
      first.refuse("gave neither page 0 nor page 1", GIVE_NUMBER);
    return likeZero > likeOne ? 0 : 1;
  };
}
