// Finds out what the first answer was, when a query for a numbered list gives no page number.

import { areDistinct } from "../paths.js";
import type { PageView } from "../styles/style.js";
import { isUsualPageSize } from "../words.js";
import type { Memory } from "./memory.js";
import { type Items, itemsAt, type Steps } from "./reads.js";

const GIVE_NUMBER = "Give the first page's number in the query.";

/**
 * Gives the number of the first answer's page, or `"whole"` if that answer was the whole list. Most servers count pages
 * from 1. Spring and json-graphql-server count from 0, and the latter gives the whole list when no page is named. Pages
 * 1 and 0 are compared with the first answer to tell these apart.
 */
export function* findNumbering(first: PageView, memory: Memory): Steps<0 | 1 | "whole"> {
  const { length } = first.items;
  const isLong = length > (first.size ?? Infinity);
  const isFirstAnswer = (items: Items): boolean => items.length === length && memory.match(items);
  /** A page that has changed meanwhile still shares most of its items with the first answer. */
  const likeness = (items: Items): number =>
    isFirstAnswer(items) ? Infinity : items.filter(memory.has).length;

  function* read(...pages: number[]): Steps<Items> {
    return (yield* itemsAt(...pages.map((at) => ({ at, size: first.size })))).flatMap((items) => items ?? []);
  }

  /** An answer that is longer than a page may still have been capped, so the page that would follow it is read. */
  function* confirmWhole(pageLength: number): Steps<"whole"> {
    const pagesHeld = Math.floor(length / pageLength);
    if ((yield* read(pagesHeld, pagesHeld + 1)).every((item) => item === null || memory.has(item)))
      return "whole";
    return first.refuse("gave neither one page nor all of them", GIVE_NUMBER);
  }

  const pageOne = yield* read(1);
  // A query may have turned paging off, so that every page is the whole list. A round length would rather be a cap.
  if (isFirstAnswer(pageOne))
    return isLong && !isUsualPageSize(length) && isFirstAnswer(yield* read(2)) ? "whole" : 1;
  const holdsPageOne = pageOne.length < length && memory.hasAll(pageOne);
  if (holdsPageOne && isLong) return yield* confirmWhole(pageOne.length);
  const pageZero = yield* read(0);
  // A server may take page 0 for no page at all. And among rows that look alike, any page seems to hold any other.
  if (holdsPageOne && areDistinct(memory.first) && (memory.match(pageOne) || !isFirstAnswer(pageZero)))
    return yield* confirmWhole(pageOne.length);
  const [likeZero, likeOne] = [pageZero, pageOne].map(likeness);
  // With no id, items that hold a field such as the time match no page.
  if (!likeZero && !likeOne && pageOne.length && memory.hasIds)
    first.refuse("gave neither page 0 nor page 1", GIVE_NUMBER);
  return likeZero > likeOne ? 0 : 1;
}
