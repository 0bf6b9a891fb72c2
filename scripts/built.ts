/** The package as it is built, which is what users run, with the types of its source. */
export const built: typeof import("../src/index.js") = await import(new URL("../dist/index.js", import.meta.url).href);
