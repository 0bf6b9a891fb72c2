/** Datasets that the GARCH-X paper did not use. Each tests one way in which our data differs from its own. */
import { Random } from "../../numerics/random.js";
import { between, combine, inOrder, logRatio, transform } from "../dated.js";
import { FALLBACKS } from "../fallbacks.js";
import type { Recipe, Supplement } from "../recipe.js";
import { RECIPES } from "../recipes.js";

const SIMULATED_FTSE = FALLBACKS["ftse-rv"];
const TRADING_MINUTES = 390;

const ftseTo2020: Supplement = {
  label: "FTSE 100 to December 2020",
  recipe: {
    standing: "close",
    origin:
      "Oxford-Man Realized Library (R packages dccmidas and MDSV), open to close until May 2020, then close to close",
    nearness:
      "It ends with 2020, as the paper's does. The added returns include the night, and the realized volatility is still 5-minute.",
    async build(read) {
      const { returns, rv } = await RECIPES["ftse-rv"].build(read);
      const [closeToClose] = await read("MDSV_ftse.rda", "r");
      const later = between(closeToClose, [...returns.keys()][returns.size - 1], "2020-12-31");
      // On the one day that both have, the open-to-close return comes last and prevails.
      return { returns: inOrder(new Map([...later, ...returns])), rv };
    },
  },
  fallback: {
    ...SIMULATED_FTSE,
    nearness: "Not market data: it is the FTSE's stand-in again, which has the paper's length already.",
  },
};

function djia(minutes: 5 | 10): Supplement {
  const recipe: Recipe = {
    standing: "proxy",
    origin: `Oxford-Man Realized Library v0.3 (R package HARModel), open to close, with ${minutes}-minute realized volatility`,
    nearness:
      "Not one of the paper's indices, and it ends in 2018; but it is the one for which we have both intervals.",
    async build(read) {
      const [close, open, variance] = await read("HARModel_DJIRM.RData", "close_price", "open_price", `rv${minutes}`);
      return { returns: combine(close, open, logRatio), rv: transform(variance, (value) => 100 * Math.sqrt(value)) };
    },
  };
  const fallback: Recipe = {
    standing: "simulated",
    origin: `The FTSE's simulated stand-in, with the sampling error of ${minutes}-minute returns added to its volatility`,
    nearness: "Not market data.",
    async build(read) {
      const { returns, rv = new Map() } = await SIMULATED_FTSE.build(read);
      const random = new Random("djia", minutes);
      // The mean of m squared normals is a gamma draw of shape m/2, over m/2.
      const shape = TRADING_MINUTES / minutes / 2;
      return { returns, rv: transform(rv, (value) => value * Math.sqrt(random.gamma(shape) / shape)) };
    },
  };
  return { label: `DJIA with ${minutes}-minute returns`, recipe, fallback };
}

/** A name ends in "-rv", so that a user's own file of that name is read with its realized volatility. */
export const SUPPLEMENTS: Record<string, Supplement> = {
  "ftse-2020-rv": ftseTo2020,
  "djia-5min-rv": djia(5),
  "djia-10min-rv": djia(10),
};
