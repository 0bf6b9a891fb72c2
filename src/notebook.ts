/** The entry point for notebooks under Node: display, datasets and verdicts. */
import { nodeHost } from "./kernel/node-host.js";
import { setHost } from "./notebook/host.js";

setHost(nodeHost);

export * from "./notebook/index.js";
// Under Node it can also be told where to look.
export { findDataset } from "./kernel/node-host.js";
