import { log } from "../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../numerics/products.js";
import { checkKeys } from "../numerics/checks.js";
import { LOG_TWO_PI } from "../numerics/special.js";
import { defineDistribution, type Distribution, type Slopes } from "./distribution.js";
import type { Kernel } from "./kernel.js";

const kernel: Kernel = {
  mean: 0,
  variance: 1,
  meanSlopes: [],
  varianceSlopes: [],
  draw: (random) => random.normal(),
  logDensity(x, slopes) {
    if (slopes) slopes[0] = -x;
    return -0.5 * (LOG_TWO_PI + x * x);
  },
};

export function normalTotal(
  _shape: number[],
  residuals: Float64Array,
  variance: Float64Array,
  slopes?: Slopes,
): number {
  const wanted = slopes !== undefined;
  const byResidual = slopes?.byResidual ?? residuals;
  const byVariance = slopes?.byVariance ?? variance;
  const days = residuals.length;
  let sum = 0;
  // The logarithm stays outside the inner loop, which then keeps its values in registers.
  for (let day = 0; day < days;) {
    let product = 1;
    for (; day < days && product > PRODUCT_FLOOR && product < PRODUCT_CEILING; day++) {
      const residual = residuals[day];
      const inverse = 1 / variance[day];
      const pull = -residual * inverse;
      const square = -residual * pull;
      sum += square;
      product *= inverse;
      if (wanted) {
        byResidual[day] = pull;
        byVariance[day] = 0.5 * inverse * (square - 1);
      }
    }
    sum -= log(product);
  }
  return -0.5 * (sum + days * LOG_TWO_PI);
}

/** Standard normal errors. */
export function normal(options: Record<string, never> = {}): Distribution {
  checkKeys("normal options", options, []);
  return defineDistribution({
    name: "normal",
    label: "normal",
    standardised: true,
    parameters: [],
    starts: [[]],
    kernel: () => kernel,
    total: () => normalTotal,
  });
}
