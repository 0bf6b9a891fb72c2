/** The flags for risk figures and output files, which fit and backtest share. */
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { RISK_METHODS, type RiskMethod } from "../forecasting/risk.js";
import { checkLevel } from "../forecasting/tails.js";
import type { Arguments, Flag } from "./command.js";

export const METHOD_FLAG: Flag = {
  value: "NAME",
  help: "of the value at risk: model (default), or historical for filtered historical simulation",
};

export function outputPath(input: Arguments, flag: string, ending: RegExp, example: string): string | undefined {
  const path = input.text(flag);
  if (path === undefined) return undefined;
  const real = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
  if (real(path) === real(input.positionals[0] ?? ""))
    throw new Error(`--${flag} would overwrite the data file; choose another name`);
  if (!ending.test(path)) throw new Error(`--${flag} must name a file such as ${example}, but is "${path}"`);
  return path;
}

/** The level is a share or a percentage. */
export function riskFrom(input: Arguments): { level?: number; method?: RiskMethod } {
  const level = input.number("var");
  return {
    level: level === undefined ? undefined : checkLevel(level > 50 && level < 100 ? level / 100 : level),
    method: input.choice("method", RISK_METHODS),
  };
}

export const unitOf = (input: Arguments): string => (input.has("returns") ? "file's units" : "%");
