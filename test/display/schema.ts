import { createRequire } from "node:module";
import Ajv from "ajv";

const schema = createRequire(import.meta.url)("vega-lite-5/build/vega-lite-schema.json");
const options = { strict: false, validateFormats: false, validateSchema: false, inlineRefs: false };
const validate = new Ajv({ ...options, code: { optimize: false } }).compile(schema);

/** What Vega-Lite 5.6, JupyterLab's, finds wrong with a chart: the deepest complaint, or nothing. */
export function schemaFault(chart) {
  if (!chart.$schema.endsWith("/v5.json")) return `it declares ${chart.$schema}`;
  if (validate(chart)) return undefined;
  const [deepest] = validate.errors.toSorted((a, b) => b.instancePath.length - a.instancePath.length);
  return `${deepest.instancePath} ${deepest.message} ${JSON.stringify(deepest.params)}`;
}
