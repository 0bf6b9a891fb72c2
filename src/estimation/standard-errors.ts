import {
  advance,
  apply,
  cholesky,
  combine,
  invert,
  nullBasis,
  sandwich,
  solve,
  type Matrix,
} from "../numerics/matrix.js";
import { byName } from "../numerics/parameter.js";
import { touches } from "../numerics/region.js";
import type { Optimum } from "./search.js";
import type { Coordinates } from "../model/coordinates.js";

/** null marks a standard error that does not exist: the parameter is fixed, on a bound, or not identified. */
export type ErrorsByName = Record<string, number | null>;

export interface StandardErrors {
  hessian: ErrorsByName;
  opg: ErrorsByName;
  /** Bollerslev and Wooldridge's sandwich, valid when the error distribution is wrong. */
  robust: ErrorsByName;
}

/** A pivot below this share of its diagonal entry is within the differencing error of 0. */
const FLAT = 1e-7;

/** Splits the directions into those along which `matrix` curves, and the flat ones. */
function splitFlat(directions: Matrix, matrix: Matrix): { curved: Matrix; flat: Matrix; factor: Matrix } {
  const curved: Matrix = [];
  const flat: Matrix = [];
  let factor: Matrix = [];
  for (const direction of directions) {
    const larger = cholesky(sandwich([...curved, direction], matrix), FLAT);
    if (larger) {
      curved.push(direction);
      factor = larger;
    } else {
      const overlap = solve(factor, apply(curved, apply(matrix, direction)));
      flat.push(advance(direction, combine(curved, overlap, direction.length), -1));
    }
  }
  return { curved, flat, factor };
}

/** Standard errors given the constraints that bind: the estimate varies only along them. */
export function standardErrorsAt(coordinates: Coordinates, { point, derivatives }: Optimum): StandardErrors {
  const binding = coordinates.constraints.filter((constraint) => touches(constraint, point));
  const face = nullBasis(
    binding.map((constraint) => constraint.weights),
    point.length,
  );
  const jacobian = coordinates.jacobian(coordinates.toValues(point));

  function errorsFrom(matrix: Matrix, filling?: Matrix): ErrorsByName {
    const { curved, flat, factor } = splitFlat(face, matrix);
    const covariance = filling ? sandwich(invert(factor), sandwich(curved, filling)) : invert(factor);
    const variances = sandwich(
      jacobian.map((row) => apply(curved, row)),
      covariance,
    ).map((row, index) => row[index]);
    const errors = variances.map((variance) => (variance > 0 && variance < Infinity ? Math.sqrt(variance) : null));
    for (const { axis } of binding) if (axis !== undefined) errors[coordinates.free[axis]] = null;
    for (const direction of flat) {
      const shares = direction.map((step, axis) => Math.abs(step) * Math.sqrt(derivatives.scores[axis][axis] + 1));
      const largest = Math.max(...shares);
      shares.forEach((share, axis) => {
        if (!(share < 0.01 * largest)) errors[coordinates.free[axis]] = null;
      });
    }
    return byName(coordinates.names, errors);
  }

  const { information, scores } = derivatives;
  return { hessian: errorsFrom(information), opg: errorsFrom(scores), robust: errorsFrom(information, scores) };
}
