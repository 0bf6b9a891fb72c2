/** The loops over days that the mean is made of. */

/** Writes each value less `factor` times the term of `lag` days before, where there is one. */
export function subtractLagged(
  values: Float64Array,
  factor: number,
  terms: Float64Array,
  lag: number,
  results: Float64Array,
  from: number,
  to: number,
): void {
  for (let day = from; day < Math.min(lag, to); day++) results[day] = values[day];
  // @simd
  for (let day = Math.max(from, lag); day < to; day++) results[day] = values[day] - factor * terms[day - lag];
}

/** Returns the results' sum of squares. */
export function subtract(
  values: Float64Array,
  amount: number,
  results: Float64Array,
  from: number,
  to: number,
): number {
  let sumOfSquares = 0;
  // @simd
  for (let day = from; day < to; day++) {
    const result = values[day] - amount;
    results[day] = result;
    sumOfSquares += result * result;
  }
  return sumOfSquares;
}

export function sumSlopes(slopes: Float64Array, factor: number, residuals: Float64Array): number {
  let sum = 0;
  // @simd
  for (let day = 0; day < slopes.length; day++) sum += slopes[day] + factor * residuals[day];
  return sum;
}
