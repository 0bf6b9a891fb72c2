export { unrounded } from "./rounding.js";
