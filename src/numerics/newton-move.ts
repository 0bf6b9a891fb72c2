/** The optimiser's innermost algebra. On a short series it costs as much as the likelihood, so its usual case works in place. */
import { combine, nullBasis, paddedCholesky, sandwich, solve, apply, zeros, type Matrix } from "./matrix.js";

let room: Float64Array = new Float64Array(0);
const axes: number[] = [];

/** The axis along which a row points, or −1 if it has several. */
function axisOf(row: number[]): number {
  let axis = -1;
  for (let index = 0; index < row.length; index++) {
    if (row[index] === 0) continue;
    if (axis >= 0) return -1;
    axis = index;
  }
  return axis;
}

/** Solves for the first `size` of `axes` by L D Lᵀ, or gives nothing if the curvature is not positive definite there. */
function solveAlongAxes(gradient: number[], curvature: Matrix, size: number): number[] | undefined {
  if (room.length < size * (size + 1)) room = new Float64Array(size * (size + 1));
  // Below the diagonal is L, on it 1/D, and above it D Lᵀ. The gradient is one more row, which so is solved on the way.
  const factor = room;
  for (let row = 0; row <= size; row++) {
    const entries = row < size ? curvature[axes[row]] : gradient;
    for (let column = 0; column <= row && column < size; column++) {
      let rest = entries[axes[column]];
      for (let inner = 0; inner < column; inner++) rest -= factor[row * size + inner] * factor[inner * size + column];
      if (column === row && !(rest > 1e-14 * Math.abs(entries[axes[row]]) && rest < Infinity)) return undefined;
      if (row < size) factor[column * size + row] = rest;
      factor[row * size + column] = column === row ? 1 / rest : rest * factor[column * size + column];
    }
  }
  const move = zeros(gradient.length);
  for (let row = size - 1; row >= 0; row--) {
    let rest = factor[size * size + row];
    for (let below = row + 1; below < size; below++) rest -= factor[below * size + row] * move[axes[below]];
    move[axes[row]] = rest;
  }
  return move;
}

/** The move that maximises gradient · move − ½ moveᵀ · curvature · move, among those orthogonal to every row. */
export function newtonMove(gradient: number[], curvature: Matrix, rows: Matrix): number[] {
  // Most rows are bounds, which only take their axis out.
  const isOut = zeros(gradient.length);
  let onlyBounds = true;
  for (let row = 0; row < rows.length && onlyBounds; row++) {
    const axis = axisOf(rows[row]);
    if (axis < 0) onlyBounds = false;
    else isOut[axis] = 1;
  }
  let size = 0;
  for (let axis = 0; axis < gradient.length; axis++) if (isOut[axis] === 0) axes[size++] = axis;
  const move = onlyBounds && solveAlongAxes(gradient, curvature, size);
  if (move) return move;
  const basis = nullBasis(rows, gradient.length);
  return combine(basis, solve(paddedCholesky(sandwich(basis, curvature)), apply(basis, gradient)), gradient.length);
}
