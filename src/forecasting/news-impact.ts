import { toParts, type Calibrated } from "../model/model.js";
import { checkPositive, checkSeries, type Numbers } from "../numerics/checks.js";
import { Stepper } from "./stepper.js";

/** Tomorrow's variance after each of the residuals today, from a day of the given variance. A regressor is held at its mean. */
export function newsImpact(calibrated: Calibrated, residuals: Numbers, variance: number): number[] {
  const parts = toParts(calibrated);
  const { regressors } = parts.model.variance;
  const means = regressors?.columns.map((column) =>
    Float64Array.of(column.reduce((sum, x) => sum + x, 0) / column.length),
  );
  const model = regressors && means ? { ...parts.model, variance: regressors.replace(means) } : parts.model;
  const stepper = new Stepper({ ...parts, model }, new Float64Array(0), 2, {
    first: checkPositive("variance", variance),
  });
  return Array.from(checkSeries("residuals", residuals), (residual) => {
    stepper.step(0, residual / Math.sqrt(variance));
    return stepper.variance(1);
  });
}
