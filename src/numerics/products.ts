/**
 * Sums of logarithms are taken as running products, which are folded into the sum only when they leave this range.
 * A variance that is negative or NaN leaves it too, and so turns the sum to NaN.
 * The constants stand alone so that the build can write them into the loops as literals.
 */
export const PRODUCT_FLOOR = 1e-120;
export const PRODUCT_CEILING = 1e120;
