import { log, pow } from "../numerics/elementary.js";
import { checkKeys } from "../numerics/checks.js";
import { unitVector, zeros, type Matrix } from "../numerics/matrix.js";
import { checkValue, type Parameter, type Params } from "../numerics/parameter.js";
import { moveInside, type LinearConstraint } from "../numerics/region.js";
import { meanParameters } from "./mean.js";
import { parametersOf, type FullModel } from "./model.js";

export interface Limit extends LinearConstraint {
  /** What it means when a fit ends here. */
  meaning: string;
  /** The coordinate, if this is the bound of a single one. */
  axis?: number;
}

/**
 * The coordinates in which optimisers and samplers move: one for each free parameter, with the returns' scale taken out.
 * So fractions, percent and basis points give the same search, while `values` are always in the user's units.
 */
export class Coordinates {
  readonly parameters: Parameter[];
  readonly names: string[];
  /** For each coordinate, the index of its parameter. */
  readonly free: number[];
  readonly constraints: Limit[] = [];
  /** The standard deviation of the returns, or their root mean square under a zero mean. */
  readonly scale: number;
  private readonly centre: number;
  private readonly fixedValues: number[];

  constructor(
    returns: Float64Array,
    readonly model: FullModel,
    readonly fixed: Params = {},
  ) {
    this.parameters = parametersOf(model);
    this.names = this.parameters.map(({ name }) => name);
    this.checkParams("fixed", fixed);
    this.fixedValues = this.names.map((name) => fixed[name] ?? NaN);
    this.free = this.names.flatMap((name, index) => (name in fixed ? [] : [index]));
    this.centre = model.mean === "zero" ? 0 : sum(returns) / returns.length;
    this.scale = rootMeanSquare(returns, this.centre);
    if (!(this.scale > 1e-30 && this.scale < 1e30)) {
      throw new Error(`returns has a standard deviation of ${this.scale}; rescale it to lie between 1e-30 and 1e30`);
    }
    this.buildConstraints();
  }

  checkParams(argument: string, params: Params): void {
    checkKeys(argument, params, this.names);
    for (const parameter of this.parameters)
      if (parameter.name in params) checkValue(argument, parameter, params[parameter.name]);
  }

  private buildConstraints(): void {
    const size = this.free.length;
    this.free.forEach((index, axis) => {
      const { name, lower, upper, reciprocal } = this.parameters[index];
      for (const [bound, side] of [
        [lower, -1],
        [upper, 1],
      ]) {
        if (!Number.isFinite(bound)) continue;
        const sign = reciprocal ? -side : side;
        const meaning = `${name} is at its ${side < 0 ? "lower" : "upper"} limit${boundText(this.parameters[index], bound)}`;
        this.constraints.push({
          weights: unitVector(size, axis, sign),
          limit: sign * (reciprocal ? 1 / bound : bound),
          meaning,
          axis,
        });
      }
    });
    for (const { weights, limit, meaning } of this.model.variance.constraints) {
      const used = Object.entries(this.fixed).reduce((total, [name, value]) => total + (weights[name] ?? 0) * value, 0);
      const row = this.free.map((index) => weights[this.names[index]] ?? 0);
      if (row.some((weight) => weight !== 0)) this.constraints.push({ weights: row, limit: limit - used, meaning });
    }
  }

  /** The size of one unit of a parameter's coordinate. It depends only on parameters that have no units. */
  unitOf(index: number, values: number[]): number {
    const { dimension = 0, unit = 1 } = this.parameters[index];
    if (dimension === 0) return unit;
    return unit * pow(this.scale, typeof dimension === "string" ? values[this.names.indexOf(dimension)] : dimension);
  }

  private offsetOf(index: number, values: number[]): number {
    const terms = this.parameters[index].logIntercept;
    return terms ? 2 * log(this.scale) * terms.reduce((rest, name) => rest - values[this.names.indexOf(name)], 1) : 0;
  }

  toValues(point: readonly number[]): number[] {
    const values = this.fixedValues.slice();
    this.free.forEach((index, axis) => {
      const { lower, upper, reciprocal } = this.parameters[index];
      // A step onto a constraint may miss it by a rounding error.
      const value = reciprocal ? 1 / point[axis] : point[axis];
      const rounding = 1e-13 * Math.max(1, Math.abs(value));
      values[index] = value < lower + rounding ? lower : value > upper - rounding ? upper : value;
    });
    for (const index of this.free)
      values[index] = values[index] * this.unitOf(index, values) + this.offsetOf(index, values);
    return values;
  }

  toPoint(values: number[]): number[] {
    return this.free.map((index) => {
      const value = (values[index] - this.offsetOf(index, values)) / this.unitOf(index, values);
      return this.parameters[index].reciprocal ? 1 / value : value;
    });
  }

  /** The derivative of each value (rows) by each coordinate (columns). */
  jacobian(values: number[]): Matrix {
    const rows = values.map(() => zeros(this.free.length));
    const set = (index: number, name: string, slope: number): void => {
      const axis = this.free.indexOf(this.names.indexOf(name));
      if (axis >= 0) rows[index][axis] = slope;
    };
    this.free.forEach((index, axis) => {
      const { reciprocal, dimension, logIntercept = [] } = this.parameters[index];
      rows[index][axis] = reciprocal ? -(values[index] ** 2) : this.unitOf(index, values);
      if (typeof dimension === "string") set(index, dimension, values[index] * log(this.scale));
      for (const name of logIntercept) set(index, name, -2 * log(this.scale));
    });
    return rows;
  }

  /** The log of the Jacobian's determinant, which turns a density of values into one of coordinates. */
  logVolume(values: number[]): number {
    let volume = 1;
    for (const index of this.free)
      volume *= this.parameters[index].reciprocal ? values[index] ** 2 : this.unitOf(index, values);
    return log(volume);
  }

  /** A point within the constraints, from scale-free starting values; those in `given` are the user's and take precedence. */
  startingPoint(variance: number[], shape: number[], given: Params = {}): number[] {
    const mean = meanParameters(this.model.mean).map((_, index) => (index === 0 ? this.centre / this.scale : 0));
    const guess = [...mean, ...variance, ...shape];
    let point = this.free.map((index) => (this.parameters[index].reciprocal ? 1 / guess[index] : guess[index]));
    if (Object.keys(given).length > 0)
      point = this.toPoint(this.toValues(point).map((value, index) => given[this.names[index]] ?? value));
    const inside = moveInside(this.constraints, point);
    if (!inside)
      throw new Error(`fixed (${JSON.stringify(this.fixed)}) leaves no values that satisfy the model's constraints`);
    return inside;
  }
}

function boundText({ dimension, unit }: Parameter, bound: number): string {
  if (Math.abs(bound) < 1e-9) return " of 0";
  return dimension === undefined && unit === undefined ? ` of ${bound}` : "";
}

function sum(values: Float64Array): number {
  let total = 0;
  for (let day = 0; day < values.length; day++) total += values[day];
  return total;
}

function rootMeanSquare(values: Float64Array, centre: number): number {
  let total = 0;
  for (let day = 0; day < values.length; day++) total += (values[day] - centre) * (values[day] - centre);
  return Math.sqrt(total / values.length);
}
