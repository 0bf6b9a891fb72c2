export { paperAlphaSkewNormal } from "./alpha-skew-normal.js";
