/**
 * `exp` and `log` of src/numerics/elementary.ts for ordinary arguments, with the same roundings, but in operations that
 * exist for two numbers at once. This file is never run: the compiler reads it, and writes it into the loops.
 */
declare function bitsOf(x: number): bigint;
declare function fromBits(bits: bigint): number;
/** The entry of a table at `place` bytes, and `column` entries further. */
declare function lookUp(table: "roots" | "logs", place: bigint, column: number): number;

export function exp(x: number): number {
  if (!(Math.abs(x) < 600)) throw new Error("left to JavaScript");
  const shifted = x * 738.6598609351493 + 6755399441055744;
  const n = shifted - 6755399441055744;
  const rest = x - n * 0.0013538030871131923 - n * -8.204912251330243e-14;
  const square = rest * rest;
  const place = (bitsOf(shifted) & 511n) << 4n;
  const root = fromBits(bitsOf(lookUp("roots", place, 0)) + (((bitsOf(shifted) >> 9n) - 1n) << 52n));
  const growth = rest + lookUp("roots", place, 1) + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24));
  return root + root * growth;
}

export function tickPower(near: number): number {
  if (!(Math.abs(near) < 400_000)) throw new Error("left to JavaScript");
  const bits = bitsOf(near + 6755399441055744);
  return fromBits(bitsOf(lookUp("roots", (bits & 511n) << 4n, 0)) + (((bits >> 9n) - 1n) << 52n));
}

export function tickGrowth(ticks: number, near: number): number {
  const rest = ticks - (near + 6755399441055744 - 6755399441055744);
  if (!(Math.abs(rest) < 1.5 && Math.abs(near) < 400_000)) throw new Error("left to JavaScript");
  const square = rest * rest;
  return (
    rest * 0.0013538030870311431 +
    square * 9.163913992275265e-7 +
    square * (rest * 4.1353783506767136e-10 + square * 1.399621994296973e-13)
  );
}

export function log(x: number): number {
  if (!(x > 1e-300 && x < Infinity)) throw new Error("left to JavaScript");
  const rounded = bitsOf(x) + 0x80000000000n;
  const biased = rounded >> 52n;
  const place = (rounded >> 39n) & 0x1fe0n;
  const centre = fromBits((rounded & 0xff00000000000n) + 0x3ff0000000000000n);
  const rest = (fromBits(bitsOf(x) - ((biased - 1023n) << 52n)) - centre) * lookUp("logs", place, 1);
  const exponent = fromBits(biased + 0x4330000000000000n) - 4503599627371519;
  const square = rest * rest;
  const curve = square * (rest * (1 / 3) - 1 / 2 + square * (rest * (1 / 5) - 1 / 4 - square * (1 / 6)));
  return (
    exponent * 0.6931471806019545 +
    lookUp("logs", place, 2) +
    (rest + (exponent * -4.2009150726810846e-11 + lookUp("logs", place, 3) + curve))
  );
}
