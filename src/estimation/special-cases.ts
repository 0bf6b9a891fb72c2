/** The simpler models that a model contains. Its maximum cannot be lower than theirs, so theirs are starting points. */
import type { Params } from "../numerics/parameter.js";
import type { Coordinates } from "../model/coordinates.js";
import { parametersOf, type FullModel } from "../model/model.js";

export interface SpecialCase {
  kind: "lags" | "mean" | "regressors" | "gamma" | "skew";
  /** The values at which the whole model becomes this one. */
  at: Params;
  model: FullModel;
  fixed: Params;
}

export function specialCases({ names, fixed, model }: Coordinates): SpecialCase[] {
  const zerosFor = (pattern: RegExp): Params =>
    Object.fromEntries(names.filter((name) => pattern.test(name)).map((name) => [name, 0]));
  // A model of its own is faster than the whole one with parameters held.
  const caseOf = (kind: SpecialCase["kind"], at: Params, simpler: FullModel = model): SpecialCase => {
    const held = parametersOf(simpler).flatMap(({ name }) => (name in at ? [[name, at[name]]] : []));
    return { kind, at, model: simpler, fixed: { ...fixed, ...Object.fromEntries(held) } };
  };
  const { errors, variance } = model;
  const shape = errors.nested?.at ?? {};
  return [
    caseOf("lags", zerosFor(/^(alpha|beta|gamma)\d+$/), { ...model, variance: variance.nested?.model ?? variance }),
    caseOf("mean", zerosFor(/^(phi|theta|slope|premium)/), { ...model, mean: "constant" }),
    caseOf("regressors", zerosFor(/^(effect|lambda)/)),
    // GJR and GARCH-X contain GARCH. Under EGARCH and APARCH, gamma = 0 is no model that the library names.
    caseOf("gamma", variance.atZero ? {} : zerosFor(/^gamma/)),
    caseOf("skew", "skew" in shape ? shape : {}, { ...model, errors: errors.nested?.errors ?? errors }),
  ].filter(({ at }) => Object.keys(at).length > 0 && !Object.keys(at).some((name) => name in fixed));
}
