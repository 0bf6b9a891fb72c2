import { log } from "../numerics/elementary.js";
import { advance, apply, cholesky, dot, nullBasis, sandwich, unitVector, type Matrix } from "../numerics/matrix.js";
import { maximise, type MaximiseOptions, type Peak } from "../numerics/optimiser.js";
import type { Params } from "../numerics/parameter.js";
import { bestStep, touches } from "../numerics/region.js";
import type { Path } from "../variance/variance-model.js";
import type { FitObjective, Derivatives } from "./objective.js";

export interface Optimum extends Peak {
  derivatives: Derivatives;
  converged: boolean;
  /** The likelihood is highest where the recursion never forgets its start-up. */
  erratic?: boolean;
}

/** Features of a filtered path that tell whether the likelihood may have other peaks. */
export interface Signs {
  /** Roughly, the log-likelihood that the moving variance gains over a constant one. */
  clustering: number;
  /** The largest |z|, and its day. */
  largestShock: number;
  largestDay: number;
  /** The largest squared residual as a share of them all. */
  largestShare: number;
}

export function readSigns({ residuals, variance, meanSquare }: Path): Signs {
  const days = variance.length;
  let variances = 0;
  let inverses = 0;
  let largest = 0;
  let largestDay = 0;
  let largestSquare = 0;
  for (let day = 0; day < days; day++) {
    const inverse = 1 / variance[day];
    const square = residuals[day] * residuals[day];
    variances += variance[day];
    inverses += inverse;
    if (square > largestSquare) largestSquare = square;
    if (square * inverse > largest) {
      largest = square * inverse;
      largestDay = day;
    }
  }
  const clustering = (days / 4) * log((variances / days) * (inverses / days));
  return {
    clustering,
    largestShock: Math.sqrt(largest),
    largestDay,
    largestShare: largestSquare / (days * meanSquare),
  };
}

/**
 * Finds the highest peak. One climb serves where volatility clusters plainly and no day dominates. Weak clustering,
 * an outlier, several lags or a failed climb are what give a likelihood several peaks; then every start is tried.
 */
export function findOptimum(objective: FitObjective, given: Params): Optimum {
  const { coordinates, likelihood } = objective;
  const { variance, errors } = likelihood.model;
  const peaks: Peak[] = [];
  const known = (point: number[], value: number): boolean =>
    peaks.some((peak) => {
      const gap = advance(point, peak.point, -1);
      return value < peak.value && value > peak.value - 0.25 && dot(gap, apply(peak.curvature, gap)) < 0.25;
    });
  // A climb that nears a known peak can stop there, unless the likelihood is so flat that nearness means nothing.
  const climb = (start: number[], thorough: boolean): void => {
    const peak = maximiseWithKinks(objective, start, thorough ? undefined : known);
    if (peak.value > -Infinity) peaks.push(peak);
  };

  const [usual, ...others] = variance.starts;
  const warm = Object.keys(given).length > 0;
  for (const shape of errors.starts) climb(coordinates.startingPoint(usual, shape, given), true);
  const first = highest(peaks);
  const optimum = first && confirm(objective, first);
  const further = optimum?.converged && isInvertible(objective, optimum) ? furtherStarts(objective, optimum) : Infinity;
  if (optimum && further === 0) return optimum;

  for (const start of [...(warm ? [usual] : []), ...others.slice(0, further)]) {
    for (const shape of errors.starts) climb(coordinates.startingPoint(start, shape), further === Infinity);
  }
  const best = highest(peaks);
  if (!best)
    throw new Error("the likelihood is not finite at any starting point; check the fixed values and the regressor");
  if (isInvertible(objective, best))
    return optimum && optimum.value >= best.value - 1e-9 ? optimum : confirm(objective, best);
  // Such estimates would be useless, so the best ordinary peak is given instead, though not as a success.
  const ordinary = highest(peaks.filter((peak) => isInvertible(objective, peak)));
  return { ...confirm(objective, ordinary ?? best), converged: false, erratic: true };
}

function highest(peaks: Peak[]): Peak | undefined {
  return peaks.reduce((best, peak) => (peak.value > best.value + 1e-9 ? peak : best), peaks[0]);
}

function isInvertible({ likelihood, coordinates }: FitObjective, peak: Peak): boolean {
  return (likelihood.recursion.forgetting?.(likelihood.filter(coordinates.toValues(peak.point)).variance) ?? 0) < 1e-6;
}

/** How many more starts the doubt about this optimum calls for. */
function furtherStarts({ likelihood, coordinates }: FitObjective, optimum: Optimum): number {
  likelihood.filter(coordinates.toValues(optimum.point));
  const { clustering, largestShock, largestShare } = readSigns(likelihood.path);
  const days = likelihood.path.variance.length;
  const outlier = largestShock > 10 + Math.sqrt(days) / 20 || largestShare > 0.05;
  if (outlier || days < 500 || clustering < 6 || coordinates.names.includes("beta2")) return Infinity;
  const bounded = coordinates.constraints.some(
    (constraint) => constraint.axis !== undefined && touches(constraint, optimum.point),
  );
  return bounded || clustering < 50 ? 3 : 0;
}

/**
 * Under EGARCH the best constant mean is often exactly one of the returns, on a kink, toward which a smooth climb
 * only creeps. So when a climb stumbles, the mean is held on the nearest kink, and released if either side rises.
 */
function maximiseWithKinks(objective: FitObjective, start: number[], abandon: MaximiseOptions["abandon"]): Peak {
  const stopAtStumble = objective.likelihood.model.mean === "constant" && objective.kinked.length > 0;
  let peak = maximise(objective, start, { abandon, stopAtStumble });
  for (let round = 0; peak.stumbled; round++) {
    const axis = unitVector(start.length, 0);
    const held = maximiseHeld(objective, objective.nearestKink(peak.point), [axis], peak.curvature);
    if (held.value < peak.value) return maximise(objective, peak.point, { abandon, curvature: peak.curvature });
    const onward = [-1e-7, 1e-7]
      .map((offset) => advance(held.point, axis, offset))
      .find((side) => objective.evaluate(side) > held.value);
    if (!onward) return held;
    peak = maximise(objective, onward, { abandon, stopAtStumble: round < 2, curvature: held.curvature });
  }
  return peak;
}

function maximiseHeld(objective: FitObjective, start: number[], held: Matrix, curvature?: Matrix): Peak {
  objective.held = held;
  const peak = maximise(objective, start, { curvature });
  objective.held = [];
  return peak;
}

/** Checks a climb's end against the Hessian, which the climb never saw, and goes on from there if it falls short. */
function confirm(objective: FitObjective, start: Peak): Optimum {
  const kinked = objective.kinked.map((axis) => unitVector(start.point.length, axis));
  let peak = start;
  for (let attempt = 0; ; attempt++) {
    const derivatives = objective.derivatives(peak.point, peak.curvature);
    const step = newtonStep(objective, peak.point, derivatives, kinked);
    const rise = step ? Math.abs(dot(derivatives.gradient, step)) / 2 : Infinity;
    const converged = !derivatives.higher && rise < 1e-6;
    // A last step too small to alter the derivatives costs nothing, and adds several digits.
    const point = step && rise < 1e-10 ? advance(peak.point, step, 1) : peak.point;
    if (converged || attempt === 4) return { ...peak, point, derivatives, converged };
    // A mean that sits on a kink stalls the climb of the other parameters, unless it is held there.
    if (derivatives.higher) peak = maximise(objective, derivatives.higher);
    peak = maximiseHeld(objective, peak.point, kinked);
  }
}

function newtonStep(
  { constraints }: FitObjective,
  point: number[],
  { gradient, information, scores }: Derivatives,
  held: Matrix,
): number[] | undefined {
  if (![information, scores].flat(2).every(Number.isFinite)) return undefined;
  const face = nullBasis(
    [
      ...held,
      ...constraints.filter((constraint) => touches(constraint, point)).map((constraint) => constraint.weights),
    ],
    point.length,
  );
  // Along a flat ridge the Hessian is singular, and the scores measure the distance instead.
  const metric = cholesky(sandwich(face, information), 1e-7) ? information : scores;
  const padded = metric.map((row, axis) => advance(row, unitVector(row.length, axis), 1));
  return bestStep(point, gradient, cholesky(padded) ? padded : scores, constraints, held);
}
