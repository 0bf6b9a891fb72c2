/** The models that a workbook can hold, as spreadsheet formulas with names in brackets for their cells. */
import { describeModel, type FullModel } from "../model/model.js";
import { NORMAL_MEAN_ABSOLUTE, NORMAL_MEAN_LOG_SQUARE } from "../numerics/special.js";
import type { InitialVariance } from "../variance/variance-model.js";

interface Formulas {
  /** Whether the recursion is on ln σ². */
  logarithmic: boolean;
  persistence: string;
  first: Record<InitialVariance, string>;
  /** From the day before, whose cells are [return], [residual], [variance] and [state]. */
  next: string;
}

const FORMULAS: Record<string, Formulas> = {
  "GARCH(1,1)": {
    logarithmic: false,
    persistence: "[alpha]+[beta]",
    first: { presample: "[omega]+([alpha]+[beta])*[s2]", sample: "[s2]", unconditional: "[omega]/(1-[alpha]-[beta])" },
    next: "[omega]+[alpha]*[residual]^2+[beta]*[variance]",
  },
  "EGARCH(1,1)": {
    logarithmic: true,
    persistence: "[beta]",
    first: {
      presample: "[omega]+[alpha]+[beta]*LN([s2])",
      sample: "LN([s2])",
      unconditional: `([omega]+[alpha]*${NORMAL_MEAN_ABSOLUTE})/(1-[beta])`,
    },
    next: "[omega]+([alpha]*ABS([residual])+[gamma]*[residual])/SQRT([variance])+[beta]*[state]",
  },
  "Log-GARCH(1,1)": {
    logarithmic: true,
    persistence: "[alpha]+[beta]",
    first: {
      presample: "[omega]+([alpha]+[beta])*LN([s2])",
      sample: "LN([s2])",
      unconditional: `([omega]+[alpha]*(${NORMAL_MEAN_LOG_SQUARE}))/(1-[alpha]-[beta])`,
    },
    next: `[omega]+[alpha]*IF(OR([return]=0,[residual]=0),[state]${NORMAL_MEAN_LOG_SQUARE},LN([residual]^2))+[beta]*[state]`,
  },
};

export const DENSITIES: Record<string, string> = {
  normal: "-0.5*(LN(2*PI()*[variance])+[residual]^2/[variance])",
  "Student-t":
    "GAMMALN(([nu]+1)/2)-GAMMALN([nu]/2)-0.5*LN(PI()*([nu]-2)*[variance])-([nu]+1)/2*LN(1+[residual]^2/(([nu]-2)*[variance]))",
};

/** The formulas of a model, which is refused if the sheet would compute anything else. */
export function formulasOf(model: FullModel): Formulas {
  const { variance, errors, mean } = model;
  const formulas = FORMULAS[variance.label.replace(/^stable /, "")];
  if (formulas && !variance.regressors && DENSITIES[errors.label] && (mean === "zero" || mean === "constant"))
    return formulas;
  throw new Error(
    `a workbook needs garch, egarch or log-garch of order (1,1) without regressors, normal or t errors and a zero or constant mean, not ${describeModel(model)}`,
  );
}
