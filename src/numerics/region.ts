import {
  advance,
  apply,
  combine,
  dot,
  nullBasis,
  paddedCholesky,
  sandwich,
  solve,
  zeros,
  type Matrix,
} from "./matrix.js";

/** The half-space weights · x ≤ limit. */
export interface LinearConstraint {
  weights: number[];
  limit: number;
}

export function slack(constraint: LinearConstraint, point: readonly number[]): number {
  return constraint.limit - dot(constraint.weights, point);
}

export function touches(constraint: LinearConstraint, point: readonly number[]): boolean {
  return slack(constraint, point) < 1e-13 * Math.max(1, Math.abs(constraint.limit));
}

/** The point itself if it is within the constraints; else a near one that is, by alternating projections. */
export function moveInside(constraints: readonly LinearConstraint[], start: number[]): number[] | undefined {
  let point = start;
  // A margin keeps a start off the constraint; it is given up if the region is too thin for it.
  for (const margin of [0.01, 1e-5, 0]) {
    for (let round = 0; round < 200; round++) {
      const crossed = constraints.find((constraint) => slack(constraint, point) < -1e-14);
      if (!crossed) return point;
      point = advance(point, crossed.weights, (slack(crossed, point) - margin) / dot(crossed.weights, crossed.weights));
    }
  }
  return undefined;
}

/**
 * The step that maximises gradient · step − ½ stepᵀ · curvature · step within the constraints, by a primal active-set method.
 * The step is also orthogonal to every row of `held`.
 */
export function bestStep(
  point: number[],
  gradient: number[],
  curvature: Matrix,
  constraints: readonly LinearConstraint[],
  held: Matrix,
): number[] {
  const size = point.length;
  const active: LinearConstraint[] = [];
  let step = zeros(size);
  for (let round = 0; round < 4 * constraints.length + 4; round++) {
    const rows = [...held, ...active.map((constraint) => constraint.weights)];
    const move = newtonMove(advance(gradient, apply(curvature, step), -1), curvature, rows);
    const reached = advance(point, step, 1);
    const negligible = 1e-13 * Math.sqrt(dot(move, move));
    let share = 1;
    let blocking: LinearConstraint | undefined;
    for (const constraint of constraints) {
      const approach = dot(constraint.weights, move);
      if (approach <= negligible) continue;
      const room = Math.max(0, slack(constraint, reached)) / approach;
      if (room < share && !active.includes(constraint)) [share, blocking] = [room, constraint];
    }
    step = advance(step, move, share);
    if (blocking) {
      active.push(blocking);
      continue;
    }
    if (active.length === 0) break;
    const push = apply(rows, advance(gradient, apply(curvature, step), -1));
    const multipliers = solve(paddedCholesky(rows.map((row) => apply(rows, row))), push).slice(held.length);
    const weakest = Math.min(...multipliers);
    if (!(weakest < 0)) break;
    active.splice(multipliers.indexOf(weakest), 1);
  }
  return step;
}

function newtonMove(gradient: number[], curvature: Matrix, rows: Matrix): number[] {
  if (rows.length === 0) return solve(paddedCholesky(curvature), gradient);
  const basis = nullBasis(rows, gradient.length);
  return combine(basis, solve(paddedCholesky(sandwich(basis, curvature)), apply(basis, gradient)), gradient.length);
}
