/** The likelihood of any distribution in three passes, of which only the second is its own. */
import { log } from "../numerics/elementary.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { workArray } from "../numerics/scratch.js";
import type { Slopes, SummingKernel, Total } from "./kernel.js";

export function totalOf(kernel: (shape: number[]) => SummingKernel, standardised: boolean): Total {
  return (shape, residuals, variance, slopes) => {
    const raw = kernel(shape);
    const days = residuals.length;
    const mean = standardised ? raw.mean : 0;
    const deviation = standardised ? Math.sqrt(raw.variance) : 1;
    const points = workArray(days);
    // Until the last loop, byVariance holds each point's derivative by its residual.
    writePoints(mean, deviation, residuals, variance, slopes?.byVariance ?? points, points);
    const total = raw.sum(points, slopes) + days * log(deviation) - 0.5 * sumLogs(variance);
    if (!slopes) return total;
    if (standardised && slopes.dailyByShape) standardiseDaily(raw, residuals, slopes, slopes.dailyByShape);
    const { byMean, byLogDeviation } = pullBack(deviation, residuals, slopes);
    for (let index = 0; standardised && index < shape.length; index++)
      slopes.byShape[index] += byMean * raw.meanSlopes[index] + byLogDeviation * logDeviationSlope(raw, index);
    return total;
  };
}

/** Where a loop may write each day's derivatives by the shapes. If no one asks for them, they go to one work array. */
export function dailySlopes({ dailyByShape, byResidual }: Slopes): Float64Array[] {
  if (dailyByShape) return dailyByShape;
  const unread = workArray(byResidual.length, 3);
  return [unread, unread];
}

const logDeviationSlope = (raw: SummingKernel, index: number): number => raw.varianceSlopes[index] / (2 * raw.variance);

function writePoints(
  mean: number,
  deviation: number,
  residuals: Float64Array,
  variance: Float64Array,
  stretches: Float64Array,
  points: Float64Array,
): void {
  // @simd
  for (let day = 0; day < points.length; day++) {
    const stretch = deviation / Math.sqrt(variance[day]);
    stretches[day] = stretch;
    points[day] = mean + stretch * residuals[day];
  }
}

/** From the derivatives by the points to those by the residuals, the variances and the standardisation. */
function pullBack(
  deviation: number,
  residuals: Float64Array,
  { byResidual, byVariance }: Slopes,
): { byMean: number; byLogDeviation: number } {
  const factor = -0.5 / (deviation * deviation);
  let byMean = 0;
  let byLogDeviation = 0;
  // @simd
  for (let day = 0; day < residuals.length; day++) {
    const stretch = byVariance[day];
    const byPoint = byResidual[day];
    const byLogStretch = 1 + byPoint * stretch * residuals[day];
    byResidual[day] = byPoint * stretch;
    byVariance[day] = factor * stretch * stretch * byLogStretch;
    byMean += byPoint;
    byLogDeviation += byLogStretch;
  }
  return { byMean, byLogDeviation };
}

function standardiseDaily(
  raw: SummingKernel,
  residuals: Float64Array,
  { byResidual, byVariance }: Slopes,
  dailyByShape: Float64Array[],
): void {
  for (let index = 0; index < dailyByShape.length; index++) {
    const daily = dailyByShape[index];
    const shift = raw.meanSlopes[index];
    const widening = logDeviationSlope(raw, index);
    // @simd
    for (let day = 0; day < daily.length; day++)
      daily[day] += widening + byResidual[day] * (shift + widening * byVariance[day] * residuals[day]);
  }
}
