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

/** Writes each value less the thetas times the results before it, and returns the results' sum of squares. */
export function undoMovingAverage(
  thetas: number[],
  values: Float64Array,
  results: Float64Array,
  from: number,
  to: number,
): number {
  const theta = thetas[0];
  let result = from > 0 ? results[from - 1] : 0;
  let sumOfSquares = 0;
  for (let day = from; day < to; day++) {
    let rest = values[day];
    for (let lag = 2; lag <= thetas.length && lag <= day; lag++) rest -= thetas[lag - 1] * results[day - lag];
    result = rest - theta * result;
    results[day] = result;
    sumOfSquares += result * result;
  }
  return sumOfSquares;
}

/** Turns the derivatives by those results into whole ones, through the later results too. */
export function pullMovingAverage(thetas: number[], slopes: Float64Array): void {
  const theta = thetas[0];
  let whole = 0;
  for (let day = slopes.length - 1; day >= 0; day--) {
    let rest = slopes[day];
    for (let lag = 2; lag <= thetas.length && day + lag < slopes.length; lag++)
      rest -= thetas[lag - 1] * slopes[day + lag];
    whole = rest - theta * whole;
    slopes[day] = whole;
  }
}
