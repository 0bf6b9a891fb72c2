import type { Distribution } from "../distributions/distribution.js";
import * as distributions from "../distributions/index.js";
import { ar, type Mean } from "../model/mean.js";
import type { Model } from "../model/model.js";
import * as variances from "../variance/index.js";
import type { VarianceModel } from "../variance/variance-model.js";
import { choose, type Arguments, type Flag } from "./command.js";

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
  mean: { value: "MEAN", help: "zero, constant (default), or ar1, ar2 ..." },
  "initial-variance": { value: "RULE", help: "presample (default), sample or unconditional" },
  regressor: { value: "NAME", help: "a column for garch-x, which lags it by a day; may be repeated", repeats: true },
  transform: { value: "NAME", help: "of the regressor: none (default) or exponential" },
};

function meanOf(text: string = "constant"): Mean {
  const order = /^ar\(?(\d+)\)?$/.exec(text)?.[1];
  return order ? ar(Number(order)) : (choose("--mean", text, ["zero", "constant", "ar1", "ar2"]) as Mean);
}

function ordersOf(name: string, text?: string): object {
  if (text === undefined) return {};
  if (!["arch", "garch", "gjr"].includes(name)) throw new Error(`--order applies to arch, garch and gjr, not ${name}`);
  const found = (name === "arch" ? /^(\d+)$/ : /^(\d+),(\d+)$/).exec(text);
  if (!found) throw new Error(`--order for ${name} must be like ${name === "arch" ? "2" : "2,1"}, but is "${text}"`);
  return { p: Number(found[1]), ...(found[2] && { q: Number(found[2]) }) };
}

/** Checks the flags at once, and returns a function that completes the model when the regressors have been read. */
export function modelFrom(input: Arguments, variance: string, errors: string): (regressors: number[][]) => Model {
  input.needs("regressor", ["transform"]);
  const name = choose("model", variance, MODEL_NAMES);
  if (name === "garch-x" && !input.has("regressor")) throw new Error("garch-x needs --regressor, the name of a column");
  const orders = ordersOf(name, input.text("order"));
  const transform = input.choice("transform", ["none", "exponential"]);
  const rest = {
    errors: ERRORS[choose("error distribution", errors, ERROR_NAMES)],
    mean: meanOf(input.text("mean")),
    initialVariance: input.choice("initial-variance", ["presample", "sample", "unconditional"]),
  };
  return (regressor) => ({
    variance: name === "garch-x" ? garchX({ regressor, transform }) : VARIANCES[name](orders),
    ...rest,
  });
}

export function checkRegressorUsed(input: Arguments, models: string[]): void {
  if (input.has("regressor") && !models.includes("garch-x"))
    throw new Error("--regressor has no effect without --model garch-x");
}
