/**
 * Elementary functions that give the same bits in every JavaScript engine. Those of `Math` do not: only + − × ÷ and
 * the square root are exactly rounded, so these are made of nothing else.
 */
import asinh from "@stdlib/math-base-special-asinh";
import cosh from "@stdlib/math-base-special-cosh";
import farExp from "@stdlib/math-base-special-exp";
import expm1 from "@stdlib/math-base-special-expm1";
import log from "@stdlib/math-base-special-ln";
import log1p from "@stdlib/math-base-special-log1p";
import pow from "@stdlib/math-base-special-pow";
import sinh from "@stdlib/math-base-special-sinh";

export { asinh, cosh, expm1, log, log1p, pow, sinh };

const POWERS_OF_E = Float64Array.from({ length: 8193 }, (_, index) => farExp((index - 4096) / 128));

/** e^x to two units in the last place, by a table and a short series. Unlike Math.exp, it is inlined into loops. */
export function exp(x: number): number {
  if (!(x > -32 && x < 32)) return farExp(x);
  const index = (x * 128 + 4096.5) | 0;
  const rest = x - (index - 4096) * (1 / 128);
  const square = rest * rest;
  const base = POWERS_OF_E[index];
  return base + base * (rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24 + rest * (1 / 120))));
}
