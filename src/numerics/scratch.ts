/** Working arrays that one fit hands on to the next, so that repeated fits need no fresh memory. */

/** Longer arrays are not kept, so that one huge fit does not hold its memory for good. */
const LONGEST_KEPT = 50_000;
const kept: Float64Array[] = [];
let lent: number | undefined;

/** Runs synchronous work during which `scratch` may lend kept arrays. None of them may outlive it. */
export function withScratch<Result>(work: () => Result): Result {
  const before = lent;
  lent ??= 0;
  try {
    return work();
  } finally {
    lent = before;
  }
}

/** An array of unspecified content. */
export function scratch(length: number): Float64Array {
  if (lent === undefined || length > LONGEST_KEPT) return new Float64Array(length);
  if (!(kept[lent]?.length >= length)) kept[lent] = new Float64Array(length);
  return kept[lent++].subarray(0, length);
}

let work: Float64Array = new Float64Array(0);

/** An array of unspecified content, good until the next call. */
export function workArray(length: number): Float64Array {
  if (length > LONGEST_KEPT) return new Float64Array(length);
  if (work.length !== length) work = new Float64Array(length);
  return work;
}
