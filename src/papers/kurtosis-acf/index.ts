export { faultyKurtosis } from "./faulty-kurtosis.js";
