import { expect, test } from "vitest";
import { faultyKurtosis } from "../../src/papers/kurtosis-acf/index.js";
import { expectRelative } from "../support.js";

// The estimates of the paper's Table 1, the right way round, and the t columns of its Table 2.
test.each([
  [0.203941, 0, 5.923795],
  [0.170211, 0, 4.532963],
  [0.108818, 0, 3.469072],
  [0.136671, 0.691533, 14.78375],
  [0.176535, 0.308618, 5.698164],
  [0.079701, 0.783344, 4.38143],
])("the faulty kurtosis at alpha %f and beta %f is the printed %f to five digits", (alpha, beta, printed) => {
  expectRelative(faultyKurtosis({ alpha, beta }), printed, 2e-5);
});

test("the faulty kurtosis is infinite beyond its own limit, and refuses a negative parameter", () => {
  expect(faultyKurtosis({ alpha: 0.3 })).toBe(Infinity);
  expect(() => faultyKurtosis({ alpha: 0.1, beta: -0.1 })).toThrow(/beta/);
});
