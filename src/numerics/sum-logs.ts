/**
 * Sums of logarithms, taken as running products with one logarithm whenever they near overflow. A day from each quarter
 * of the series shares each check, and a value that is negative or NaN turns the sum to NaN.
 */
import { log } from "./elementary.js";

/** Σ ln values */
export function sumLogs(values: Float64Array): number {
  const quarter = values.length >> 2;
  let sum = 0;
  let product = 1;
  // @simd
  for (let day = 0; day < quarter; day++) {
    const first = values[day];
    const second = values[day + quarter];
    const third = values[day + 2 * quarter];
    const fourth = values[day + 3 * quarter];
    const next = product * (first * second * (third * fourth));
    if (!(next > 1e-280 && next < 1e280 && first > 0 && second > 0 && third > 0)) {
      sum += log(product) + log(first) + log(second) + log(third) + log(fourth);
      product = 1;
      continue;
    }
    product = next;
  }
  for (let day = 4 * quarter; day < values.length; day++) sum += log(values[day]);
  return sum + log(product);
}
