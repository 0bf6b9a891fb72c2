/** Closed forms for ARCH(1) and GARCH(1,1), after He and Teräsvirta (1999). */
import { pow } from "../numerics/elementary.js";
import { checkInteger, checkKeys, checkNumber, checkPositive } from "../numerics/checks.js";

export interface MomentInputs {
  alpha: number;
  /** Default 0, which is ARCH(1). */
  beta?: number;
  /** E z² and E z⁴ of the errors. Defaults 1 and 3, the normal's. */
  m2?: number;
  m4?: number;
}

function complete(inputs: MomentInputs): Required<MomentInputs> {
  checkKeys("inputs", inputs, ["alpha", "beta", "m2", "m4"]);
  const { alpha, beta = 0, m2 = 1, m4 = 3 } = inputs;
  if (m4 !== Infinity) checkPositive("m4", m4);
  return { alpha: checkNumber("alpha", alpha, 0), beta: checkNumber("beta", beta, 0), m2: checkPositive("m2", m2), m4 };
}

/**
 * The kurtosis of returns; Infinity where their fourth moment does not exist.
 * @example garchKurtosis({ alpha: 0.1, beta: 0.85 })
 */
export function garchKurtosis(inputs: MomentInputs): number {
  const { alpha, beta, m2, m4 } = complete(inputs);
  const room = 1 - alpha * alpha * m4 - 2 * alpha * beta * m2 - beta * beta;
  return room > 0 ? ((m4 / m2 ** 2) * (1 - (alpha * m2 + beta) ** 2)) / room : Infinity;
}

/**
 * The autocorrelations of squared returns at lags 0 to `lags`. They are true correlations only if the kurtosis is finite.
 * @example garchSquaredAcf({ alpha: 0.1, beta: 0.85 }, 10)[1]
 */
export function garchSquaredAcf(inputs: MomentInputs, lags: number = 20): number[] {
  const { alpha, beta, m2 } = complete(inputs);
  const reaction = alpha * m2;
  if (reaction + beta >= 1) throw new Error(`alpha·m2 + beta must be below 1, but is ${reaction + beta}`);
  const first = (reaction * (1 - reaction * beta - beta * beta)) / (1 - 2 * reaction * beta - beta * beta);
  return Array.from({ length: checkInteger("lags", lags, 1, 1_000_000) + 1 }, (_, lag) =>
    lag === 0 ? 1 : first * pow(reaction + beta, lag - 1),
  );
}
