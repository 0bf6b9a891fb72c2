import { checkKeys } from "../numerics/checks.js";
import { LOG_TWO_PI } from "../numerics/special.js";
import {
  defineDistribution,
  PRODUCT_CEILING,
  PRODUCT_FLOOR,
  type Distribution,
  type Kernel,
  type Slopes,
} from "./distribution.js";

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
  let sum = 0;
  let product = 1;
  for (let day = 0; day < residuals.length; day++) {
    const inverse = 1 / variance[day];
    const pull = residuals[day] * inverse;
    const square = residuals[day] * pull;
    sum += square;
    product *= inverse;
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      sum -= Math.log(product);
      product = 1;
    }
    if (wanted) {
      byResidual[day] = -pull;
      byVariance[day] = 0.5 * inverse * (square - 1);
    }
  }
  return -0.5 * (sum - Math.log(product) + residuals.length * LOG_TWO_PI);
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
