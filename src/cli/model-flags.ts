/** The flags that make a model, which fit, compare and backtest share. */
import type { Distribution } from "../distributions/distribution.js";
import * as distributions from "../distributions/index.js";
import { linearMean, type Mean } from "../model/mean.js";
import type { Model } from "../model/model.js";
import type { Params } from "../numerics/parameter.js";
import * as variances from "../variance/index.js";
import type { VarianceModel } from "../variance/variance-model.js";
import { choose, type Arguments, type Flag } from "./command.js";
import { readInput, type Input } from "./input.js";

const { garchX, ...plain } = variances;
const VARIANCES: Record<string, (options: object) => VarianceModel> = Object.fromEntries(
  Object.values(plain).map((make) => [make().name, make as never]),
);
const ERRORS: Record<string, Distribution> = Object.fromEntries(
  Object.values(distributions).map((make) => [make().name, make()]),
);
export const PLAIN_MODELS = Object.keys(VARIANCES).sort();
export const MODEL_NAMES = [...PLAIN_MODELS, "garch-x"];
export const ERROR_NAMES = Object.keys(ERRORS).sort();

export const MODEL_FLAGS: Record<string, Flag> = {
  mean: { value: "MEAN", help: "zero, constant (default), or such as ar1, ma2 and arma1,1" },
  "in-mean": { value: "TERM", help: "add a premium on the day's volatility or variance to the mean" },
  "mean-regressor": { value: "NAME", help: "a column for the mean of the same day; may be repeated", repeats: true },
  "initial-variance": { value: "RULE", help: "presample (default), sample or unconditional" },
  regressor: {
    value: "NAME",
    help: "a column for the variance, which lags it by a day; may be repeated",
    repeats: true,
  },
  transform: { value: "NAME", help: "of garch-x's regressor: none (default) or exponential" },
};

export const SINGLE_MODEL_FLAGS: Record<string, Flag> = {
  model: { value: "NAME", help: `${MODEL_NAMES.join(", ")} (default garch; garch-x with --regressor)` },
  errors: { value: "NAME", help: `${ERROR_NAMES.join(", ")} (default normal)` },
  order: { value: "P,Q", help: "lags of shocks and of variances (default 1,1); for arch, P alone" },
  stable: { help: "for egarch: hold α ≥ |γ|, so that the variance cannot run away" },
  ...MODEL_FLAGS,
  fix: { value: "NAME=VALUE", help: "hold a parameter; may be repeated", repeats: true },
};

/** Reads the returns with the regressors: first the variance's, then the mean's. */
export function readModelInput(input: Arguments): Promise<Input> {
  return readInput(input, [...input.all("regressor"), ...input.all("mean-regressor")]);
}

function lagsOf(text: string): { ar?: number; ma?: number } {
  const [, kind, order] = /^(ar|ma)\(?(\d+)\)?$/.exec(text) ?? [];
  if (kind) return { [kind]: Number(order) };
  const [, ar, ma] = /^arma\(?(\d+), ?(\d+)\)?$/.exec(text) ?? /^arma(\d)(\d)$/.exec(text) ?? [];
  if (ar) return { ar: Number(ar), ma: Number(ma) };
  if (text === "zero" || text === "constant") return {};
  throw new Error(
    `unknown --mean "${text}"; choose from zero, constant, ar1, ar2 ..., ma1, ma2 ..., arma1,1, arma2,1 ...`,
  );
}

function meanFrom(input: Arguments): (regressor: number[][]) => Mean {
  const text = input.text("mean") ?? "constant";
  const terms = linearMean({ ...lagsOf(text), inMean: input.choice("in-mean", ["volatility", "variance"]) });
  if (text !== "zero")
    return (regressor) => linearMean({ ...terms, regressor: regressor.length > 0 ? regressor : undefined });
  if (input.has("in-mean") || input.has("mean-regressor"))
    throw new Error("--mean zero has no terms; for --in-mean or --mean-regressor without a constant, give --fix mu=0");
  return () => "zero";
}

function ordersOf(name: string, text?: string): object {
  if (text === undefined) return {};
  if (!["arch", "garch", "gjr"].includes(name)) throw new Error(`--order applies to arch, garch and gjr, not ${name}`);
  const found = (name === "arch" ? /^(\d+)$/ : /^(\d+),(\d+)$/).exec(text);
  if (!found) throw new Error(`--order for ${name} must be like ${name === "arch" ? "2" : "2,1"}, but is "${text}"`);
  return { p: Number(found[1]), ...(found[2] && { q: Number(found[2]) }) };
}

/**
 * Checks the flags at once, and returns a function that completes the model when the regressors have been read.
 * Where garch-x is among the `rivals`, it alone takes the variance's regressor.
 */
export function modelFrom(
  input: Arguments,
  variance: string,
  errors: string,
  rivals: string[] = [variance],
): (data: Input) => Model {
  input.needs("regressor", ["transform"]);
  const name = choose("model", variance, MODEL_NAMES);
  if (name === "garch-x" && !input.has("regressor")) throw new Error("garch-x needs --regressor, the name of a column");
  if (input.has("transform") && !rivals.includes("garch-x")) throw new Error("--transform applies to garch-x only");
  const takesRegressor = input.has("regressor") && !rivals.includes("garch-x");
  if (takesRegressor && name === "figarch") throw new Error("figarch takes no --regressor; every other model does");
  if (input.has("stable") && name !== "egarch") throw new Error(`--stable applies to egarch, not ${name}`);
  const options = { ...ordersOf(name, input.text("order")), ...(input.has("stable") && { stable: true }) };
  const transform = input.choice("transform", ["none", "exponential"]);
  const mean = meanFrom(input);
  const rest = {
    errors: ERRORS[choose("error distribution", errors, ERROR_NAMES)],
    initialVariance: input.choice("initial-variance", ["presample", "sample", "unconditional"]),
  };
  return ({ regressors }) => {
    const regressor = regressors.slice(0, input.all("regressor").length);
    return {
      variance:
        name === "garch-x"
          ? garchX({ regressor, transform })
          : VARIANCES[name]({ ...options, ...(takesRegressor && { regressor }) }),
      mean: mean(regressors.slice(regressor.length)),
      ...rest,
    };
  };
}

export function singleModelFrom(input: Arguments): (data: Input) => Model {
  const name = input.text("model") ?? (input.has("regressor") ? "garch-x" : "garch");
  return modelFrom(input, name, input.text("errors") ?? "normal");
}

export function fixedFrom(input: Arguments): Params {
  const fixed = new Map<string, number>();
  for (const text of input.all("fix")) {
    const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
    if (!Number.isFinite(Number(value))) throw new Error(`--fix must be like nu=5, but is "${text}"`);
    if (fixed.has(name)) throw new Error(`--fix ${name} is given twice`);
    fixed.set(name, Number(value));
  }
  return Object.fromEntries(fixed);
}
