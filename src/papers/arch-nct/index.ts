export { faultyChains, validChains, type ReplicationOptions } from "./chains.js";
export type { Fault } from "./faulty-samplers.js";
