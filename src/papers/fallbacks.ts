/** What stands in for a dataset offline: a bundled real series where there is one, else a simulation. */
import { exp } from "../numerics/elementary.js";
import { daysAfter } from "../forecasting/calendar.js";
import { simulate } from "../forecasting/simulate.js";
import { studentT } from "../distributions/student-t.js";
import type { Model } from "../model/model.js";
import type { Params } from "../numerics/parameter.js";
import { Random } from "../numerics/random.js";
import { egarch, garch, garchX } from "../variance/index.js";
import { between, combine, demeaned, logRatio, returnsOf, withoutZeros, type Dated } from "./dated.js";
import type { Recipe } from "./recipe.js";
import type { RecipeName } from "./recipes.js";

function imfRate(currency: string, first: string, last: string, finish: (returns: Dated) => Dated): Recipe {
  return {
    standing: "proxy",
    origin: `IMF rates of the rupiah against ${currency} (bundled)`,
    nearness: "The same market and years, but another fixing and other holidays.",
    async build(read) {
      const rates = between((await read("imf-rupiah.csv", currency))[0], first, last);
      return { returns: finish(returnsOf(rates)), prices: rates.size };
    },
  };
}

function onWeekdays(values: Float64Array, after: string): Dated {
  const dates = daysAfter(after, values.length, false);
  return new Map(dates.map((date, day) => [date, values[day]]));
}

const SIMULATED = {
  standing: "simulated",
  nearness: "Not market data: the dates only mark the length of the paper's sample.",
} as const;

function simulated(name: string, after: string, length: number, model: Model, params: Params): Recipe {
  return {
    ...SIMULATED,
    origin: `Simulated from the paper's ${model.variance.label} estimates, with the seed "${name}"`,
    build: async () => ({
      returns: onWeekdays(simulate({ ...model, mean: "zero" }, params, { length, seed: name }).returns, after),
    }),
  };
}

const withT = { variance: garch(), errors: studentT() };

export const FALLBACKS: Record<RecipeName, Recipe> = {
  "usd-idr": imfRate("USD", "2010", "2018", withoutZeros),
  "jpy-idr": imfRate("JPY", "2009", "2015", demeaned),
  "eur-idr": imfRate("EUR", "2009", "2015", demeaned),
  // The paper's Table 1 in percent, with alpha and beta the right way round.
  smgr: simulated("smgr", "2019-01-01", 257, withT, { omega: 0.863, alpha: 0.136671, beta: 0.691533, nu: 10 }),
  jsmr: simulated("jsmr", "2019-01-01", 257, withT, { omega: 2.39, alpha: 0.176535, beta: 0.308618, nu: 10 }),
  mncn: simulated("mncn", "2019-01-01", 257, withT, { omega: 1.06, alpha: 0.079701, beta: 0.783344, nu: 10 }),
  "ftse-2013": simulated(
    "ftse-2013",
    "2000-01-03",
    3509,
    { variance: egarch(), errors: studentT() },
    { omega: -0.1324, alpha: 0.158, beta: 0.988, gamma: -0.078, nu: 12.25 },
  ),
  "djia-2017": simulated(
    "djia-2017",
    "2000-01-03",
    4515,
    { variance: garch() },
    { omega: 0.011, alpha: 0.104, beta: 0.889 },
  ),
  "nifty-2017": simulated(
    "nifty-2017",
    "2000-01-03",
    4463,
    { variance: garch() },
    { omega: 0.019, alpha: 0.104, beta: 0.885 },
  ),
  "sp500-2017": {
    standing: "proxy",
    origin: "Yahoo Finance's S&P 500 (bundled), open to close, zero returns dropped",
    nearness: "The same index and years, but its opening prices are often just the previous close.",
    async build(read) {
      const [close, open] = await read("sp500.csv", "Close", "Open");
      return { returns: withoutZeros(between(combine(close, open, logRatio), "2000", "2018")) };
    },
  },
  "sp500-rv": {
    standing: "proxy",
    origin: "Yahoo Finance's S&P 500 (bundled), open to close, with Parkinson's range as the volatility",
    nearness: "The day's range is a much noisier measure than realized volatility.",
    async build(read) {
      const [close, open, high, low] = await read("sp500.csv", "Close", "Open", "High", "Low");
      return {
        returns: combine(close, open, logRatio),
        rv: combine(high, low, (top, bottom) => logRatio(top, bottom) / Math.sqrt(4 * Math.LN2)),
      };
    },
  },
  "ftse-rv": {
    ...SIMULATED,
    origin:
      'Simulated from the paper\'s exponential GARCH-X estimates and an invented log-normal volatility, with the seed "ftse-rv"',
    async build() {
      const length = 5290;
      const random = new Random("ftse-rv", "volatility");
      let level = 0;
      const rv = Float64Array.from(
        { length },
        () => 0.8 * exp((level = 0.98 * level + 0.09 * random.normal()) + 0.25 * random.normal()),
      );
      const model: Model = {
        variance: garchX({ regressor: rv, transform: "exponential" }),
        errors: studentT(),
        mean: "zero",
      };
      const params = { omega: 0.0013, alpha: 0.0832, beta: 0.736, gamma: 0.1438, lambda: 0.5434, nu: 11.3 };
      return {
        returns: onWeekdays(simulate(model, params, { length, seed: "ftse-rv" }).returns, "2000-01-03"),
        rv: onWeekdays(rv, "2000-01-03"),
      };
    },
  },
};
