export { paperAlphaSkewNormal } from "./alpha-skew-normal.js";
export { paperAic, paperRanks, withOffset } from "./aic.js";
