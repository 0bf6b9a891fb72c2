import { advance, apply, dot, zeros, type Matrix } from "./matrix.js";
import { bestStep, type LinearConstraint } from "./region.js";

export interface Problem {
  /** The value to maximise, -Infinity where there is none. Writes the gradient. */
  evaluate(point: number[], gradient: number[]): number;
  /** A positive definite stand-in for minus the Hessian. */
  curvature(point: number[]): Matrix;
  constraints: readonly LinearConstraint[];
  /** Directions in which the point must not move. */
  held: Matrix;
  /** The size of the rounding error in a value. */
  noise: number;
}

export interface Peak {
  point: number[];
  value: number;
  curvature: Matrix;
  /** Whether the climb ended at a stumble. */
  stumbled?: boolean;
}

export interface MaximiseOptions {
  /** The curvature to begin with, from an earlier climb. */
  curvature?: Matrix;
  /** Ends the climb early if it returns true. */
  abandon?(point: number[], value: number): boolean;
  /** End when, close to the top, a full step fails: on a smooth function it would not. */
  stopAtStumble?: boolean;
}

/** Twice the rise that is left when a climb ends: the point is then about 3e-6 standard errors from the top. */
const FINISHED = 1e-11;
const NEAR_TOP = 2e-3;
const MOST_STEPS = 300;
const STEPS_PER_CURVATURE = 40;

/**
 * Climbs to a local maximum within linear constraints: sequential quadratic programming with damped BFGS updates.
 * It does not judge its own success; the caller checks the end point.
 */
export function maximise(problem: Problem, start: number[], options: MaximiseOptions = {}): Peak {
  let point = start;
  let gradient = zeros(start.length);
  let value = problem.evaluate(point, gradient);
  if (value === -Infinity) return { point, value, curvature: [] };
  let curvature = options.curvature ?? problem.curvature(point);
  let age = options.curvature ? 1 : 0;
  for (let count = 0; count < MOST_STEPS && !options.abandon?.(point, value); count++) {
    const step = bestStep(point, gradient, curvature, problem.constraints, problem.held);
    const rise = dot(gradient, step);
    if (!(rise > FINISHED)) break;
    const wary = options.stopAtStumble && rise < NEAR_TOP;
    const next = searchLine(problem, point, value, step, rise, wary ? 1 : 30);
    if (!next && wary) return { point, value, curvature, stumbled: true };
    if (!next && age === 0) break;
    if (next) {
      updateCurvature(curvature, advance(next.point, point, -1), advance(gradient, next.gradient, -1), age === 0);
      ({ point, value, gradient } = next);
      age++;
    }
    if (!next || age === STEPS_PER_CURVATURE) {
      curvature = problem.curvature(point);
      age = 0;
    }
  }
  return { point, value, curvature };
}

function searchLine(
  problem: Problem,
  start: number[],
  startValue: number,
  step: number[],
  rise: number,
  attempts: number,
): { point: number[]; value: number; gradient: number[] } | undefined {
  const gradient = zeros(start.length);
  // A long leap can cross a valley and miss the nearest peak, so no coordinate moves by much more than half its size.
  let share = Math.min(1, ...step.map((move, axis) => (0.1 + 0.6 * Math.abs(start[axis])) / Math.abs(move)));
  for (let attempt = 0; attempt < attempts && share * rise > FINISHED; attempt++) {
    const point = advance(start, step, share);
    const value = problem.evaluate(point, gradient);
    const gained = value - startValue;
    if (gained >= 1e-4 * share * rise) return { point, value, gradient };
    // A rise smaller than the rounding error cannot be seen in the values, but the slope still shows it.
    if (rise < problem.noise && gained > -problem.noise && Math.abs(dot(gradient, step)) < 0.9 * rise) {
      return { point, value, gradient };
    }
    const topOfParabola = (0.5 * share * rise) / (share * rise - gained);
    share *= Math.min(0.5, Math.max(0.1, topOfParabola));
  }
  return undefined;
}

/** Powell's damping keeps the matrix positive definite where the function is not concave. */
function updateCurvature(curvature: Matrix, moved: number[], slopeLost: number[], first: boolean): void {
  let predicted = apply(curvature, moved);
  const found = dot(moved, slopeLost);
  let expected = dot(moved, predicted);
  if (!(expected > 0 && Number.isFinite(found))) return;
  if (first && found > 0) {
    // Under fat tails the scores overstate the curvature in every direction alike.
    const factor = Math.min(1, Math.max(0.2, found / expected));
    for (const row of curvature) for (let column = 0; column < row.length; column++) row[column] *= factor;
    predicted = apply(curvature, moved);
    expected *= factor;
  }
  const trust = found >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - found);
  const change = slopeLost.map((value, index) => trust * value + (1 - trust) * predicted[index]);
  const along = dot(moved, change);
  for (let row = 0; row < moved.length; row++) {
    for (let column = 0; column < moved.length; column++) {
      curvature[row][column] +=
        (change[row] * change[column]) / along - (predicted[row] * predicted[column]) / expected;
    }
  }
}
