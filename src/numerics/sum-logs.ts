/**
 * Sums of logarithms, taken as running products with one logarithm whenever they near overflow. Four days share each
 * check, and a value that is negative or NaN turns the sum to NaN.
 */
import { log } from "./elementary.js";

/** Σ ln values */
export function sumLogs(values: Float64Array): number {
  const days = values.length;
  let sum = 0;
  for (let day = 0; day < days;) {
    let product = 1;
    for (; day + 3 < days; day += 4) {
      const first = values[day];
      const second = values[day + 1];
      const third = values[day + 2];
      const next = product * (first * second * (third * values[day + 3]));
      if (!(next > 1e-280 && next < 1e280 && first > 0 && second > 0 && third > 0)) break;
      product = next;
    }
    sum += log(product);
    if (day < days) sum += log(values[day++]);
  }
  return sum;
}

/** Σ ln(1 + weight · residual² / variance), for positive variances. */
export function sumLogsOfSquares(weight: number, residuals: Float64Array, variance: Float64Array): number {
  const days = variance.length;
  let sum = 0;
  for (let day = 0; day < days;) {
    let product = 1;
    for (; day + 3 < days; day += 4) {
      const first = variance[day];
      const second = variance[day + 1];
      const third = variance[day + 2];
      const fourth = variance[day + 3];
      const early = (first + weight * residuals[day] ** 2) * (second + weight * residuals[day + 1] ** 2);
      const late = (third + weight * residuals[day + 2] ** 2) * (fourth + weight * residuals[day + 3] ** 2);
      const next = product * ((early * late) / (first * second * (third * fourth)));
      if (!(next < 1e280)) break;
      product = next;
    }
    sum += log(product);
    if (day < days) sum += log(1 + (weight * residuals[day] ** 2) / variance[day++]);
  }
  return sum;
}
