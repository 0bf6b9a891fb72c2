import { checkKeys, checkNumber } from "./checks.js";

/** Parameter values by name, in the units of the user's returns. */
export type Params = Record<string, number>;

/** One parameter. Its bounds and starting values are stated for returns of standard deviation 1. */
export interface Parameter {
  name: string;
  /** The range that is searched. */
  lower: number;
  upper: number;
  /** The range that a user may give, where it is wider. */
  valid?: readonly [number, number];
  /** The power of the returns' scale that it carries: a number, or the name of the parameter that holds it. */
  dimension?: number | string;
  /** For the intercept of a log-variance: the parameters whose sum is its persistence. */
  logIntercept?: readonly string[];
  /** Its size where that is not about 1, as for the coefficient of a regressor. */
  unit?: number;
  /** Search over 1/value, in which the likelihood is nearer a parabola. */
  reciprocal?: boolean;
}

/** A linear constraint: the weighted sum of parameters is at most `limit`. */
export interface Constraint {
  weights: Params;
  limit: number;
  /** What it means when the constraint binds. */
  meaning: string;
}

/** alpha, alpha2, alpha3 ... */
export function numbered(name: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => (index === 0 ? name : `${name}${index + 1}`));
}

export function checkValue(argument: string, parameter: Parameter, value: number): number {
  const [least, most] = parameter.valid ?? [parameter.lower, parameter.upper];
  return checkNumber(`${argument}.${parameter.name}`, value, least, most);
}

/** The values in the order of `parameters`; all must be given, and no others. */
export function toValues(argument: string, parameters: readonly Parameter[], params: Params): number[] {
  checkKeys(
    argument,
    params,
    parameters.map(({ name }) => name),
  );
  return parameters.map((parameter) => checkValue(argument, parameter, params[parameter.name]));
}

export function byName<Value>(names: readonly string[], values: ArrayLike<Value>): Record<string, Value> {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}
