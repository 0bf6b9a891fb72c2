/** Dense algebra for matrices of a dozen rows, where a general library's overhead would exceed a likelihood pass. */

export type Matrix = number[][];

export function zeros(length: number): number[] {
  const vector: number[] = [];
  for (let index = 0; index < length; index++) vector.push(0);
  return vector;
}

export function dot(left: readonly number[], right: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

export function apply(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** start + factor · direction */
export function advance(start: readonly number[], direction: readonly number[], factor: number): number[] {
  return start.map((value, index) => value + factor * direction[index]);
}

/** The sum of weights[i] · vectors[i]. */
export function combine(vectors: Matrix, weights: readonly number[], length: number): number[] {
  const sum = zeros(length);
  for (let row = 0; row < vectors.length; row++) {
    for (let index = 0; index < length; index++) sum[index] += weights[row] * vectors[row][index];
  }
  return sum;
}

/** outer · inner · outerᵀ, for a symmetric inner. */
export function sandwich(outer: Matrix, inner: Matrix): Matrix {
  return outer.map((row) => apply(outer, apply(inner, row)));
}

export function unitVector(length: number, position: number, value: number = 1): number[] {
  const vector = zeros(length);
  vector[position] = value;
  return vector;
}

/** The lower factor, or undefined where a pivot falls to `tolerance` times its diagonal entry. */
export function cholesky(matrix: Matrix, tolerance: number = 1e-14): Matrix | undefined {
  const factor: Matrix = [];
  for (let row = 0; row < matrix.length; row++) {
    factor.push(zeros(matrix.length));
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row][column];
      for (let inner = 0; inner < column; inner++) rest -= factor[row][inner] * factor[column][inner];
      if (column < row) factor[row][column] = rest / factor[column][column];
      else if (rest > tolerance * Math.abs(matrix[row][row]) && rest < Infinity) factor[row][row] = Math.sqrt(rest);
      else return undefined;
    }
  }
  return factor;
}

/** The factor of a matrix that should be positive definite, with the least ridge that makes it so. */
export function ridgedCholesky(matrix: Matrix): Matrix {
  let factor = cholesky(matrix);
  for (let ridge = 1e-12; !factor && ridge < 1e6; ridge *= 100) {
    factor = cholesky(
      matrix.map((row, i) => row.map((value, j) => (i === j ? (Math.abs(value) || 1) * (1 + ridge) : value))),
    );
  }
  return factor ?? matrix.map((_, index) => unitVector(matrix.length, index));
}

/** Solves factor · x = vector. */
export function solveLower(factor: Matrix, vector: readonly number[]): number[] {
  const solution = vector.slice();
  for (let row = 0; row < solution.length; row++) {
    for (let column = 0; column < row; column++) solution[row] -= factor[row][column] * solution[column];
    solution[row] /= factor[row][row];
  }
  return solution;
}

/** Solves factor · factorᵀ · x = vector. */
export function solve(factor: Matrix, vector: readonly number[]): number[] {
  const solution = solveLower(factor, vector);
  for (let row = solution.length - 1; row >= 0; row--) {
    for (let below = row + 1; below < solution.length; below++) solution[row] -= factor[below][row] * solution[below];
    solution[row] /= factor[row][row];
  }
  return solution;
}

export function invert(factor: Matrix): Matrix {
  return factor.map((_, index) => solve(factor, unitVector(factor.length, index)));
}

/** A basis of the directions that are orthogonal to every row. It keeps to the axes where it can. */
export function nullBasis(rows: Matrix, length: number): Matrix {
  let basis = zeros(length).map((_, index) => unitVector(length, index));
  for (const row of rows) {
    const overlap = apply(basis, row);
    const sizes = overlap.map(Math.abs);
    const pivot = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[pivot] > 1e-12)) continue;
    const removed = basis[pivot];
    basis = basis.map((vector, index) => advance(vector, removed, -overlap[index] / overlap[pivot]));
    basis.splice(pivot, 1);
  }
  return basis;
}

/** The mean and covariance of points, one a row. */
export function scatter(points: Matrix): { centre: number[]; covariance: Matrix } {
  const length = points[0].length;
  const centre = combine(
    points,
    points.map(() => 1 / points.length),
    length,
  );
  const covariance = centre.map(() => zeros(length));
  for (const point of points) {
    for (let row = 0; row < length; row++) {
      const weight = (point[row] - centre[row]) / points.length;
      for (let column = 0; column < length; column++)
        covariance[row][column] += weight * (point[column] - centre[column]);
    }
  }
  return { centre, covariance };
}

/** The dot product of two daily series, over the length of the first. Two running sums halve the wait on additions. */
export function sumProducts(left: Float64Array, right: Float64Array): number {
  let even = 0;
  let odd = 0;
  let day = 1;
  for (; day < left.length; day += 2) {
    even += left[day - 1] * right[day - 1];
    odd += left[day] * right[day];
  }
  return even + odd + (day === left.length ? left[day - 1] * right[day - 1] : 0);
}
