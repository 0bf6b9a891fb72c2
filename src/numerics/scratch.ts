/** Lends working arrays in the compiled loops' memory. Where it cannot, it gives plain ones: slower, with the same results. */
import { LAYOUT, placeArray, type Placed } from "./loop-memory.js";

const WORK_ARRAYS = 4;
/** A fit needs some thirty arrays, so longer ones than this would not all have room. */
const LONGEST = 250_000;
const WORK_BYTES = 8 * LONGEST;
const FIRST_LENT = LAYOUT.arrays + WORK_ARRAYS * WORK_BYTES;

/** The arrays in the order of their addresses. The room of one is free once it and all after it are returned. */
const lent: { end: number; loan: Loan }[] = [];
/** The loans whose work is running, the innermost last. */
const open: Loan[] = [];

/** Arrays that are returned together. None of them may be used afterwards, and so none may reach a user. */
export class Loan {
  private returned: boolean = false;

  /** Runs synchronous work, in which `scratch` adds to this loan. */
  during<Result>(work: () => Result): Result {
    open.push(this);
    try {
      return work();
    } finally {
      open.pop();
    }
  }

  end(): void {
    this.returned = true;
    while (lent.at(-1)?.loan.returned) lent.pop();
  }
}

/** A kernel's interrupt drops the stack without running any `finally`. */
export function endInterruptedLoans(): void {
  for (const loan of open.splice(0)) loan.end();
}

/** Runs synchronous work under a loan of its own. */
export function withScratch<Result>(work: () => Result): Result {
  const loan = new Loan();
  try {
    return loan.during(work);
  } finally {
    loan.end();
  }
}

/** An array of zeros. */
export function scratch(length: number): Float64Array {
  const address = lent.at(-1)?.end ?? FIRST_LENT;
  const loan = open.at(-1);
  const array = loan && length <= LONGEST && placeArray(address, length);
  if (!loan || !array) return new Float64Array(length);
  lent.push({ end: address + 64 * Math.ceil(length / 8), loan });
  return array.fill(0);
}

/** The values in a lent array, or themselves if they are in one or none can be had. */
export function inScratch(values: Placed): Float64Array {
  if (values.address || open.length === 0 || values.length > LONGEST) return values;
  const copy: Placed = scratch(values.length);
  if (!copy.address) return values;
  copy.set(values);
  return copy;
}

/** The values in an array that may be kept. */
export function outOfScratch(values: Placed): Float64Array {
  return values.address ? values.slice() : values;
}

const work: Float64Array[] = [];

/** An array of unspecified content, good until the next call with that number. */
export function workArray(length: number, number: 0 | 1 | 2 | 3 = 0): Float64Array {
  if (length > LONGEST) return new Float64Array(length);
  if (work[number]?.length !== length)
    work[number] = placeArray(LAYOUT.arrays + number * WORK_BYTES, length) ?? new Float64Array(length);
  return work[number];
}
