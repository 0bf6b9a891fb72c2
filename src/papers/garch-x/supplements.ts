import type { Supplement } from "../recipe.js";

export const SUPPLEMENTS: Record<string, Supplement> = {};
