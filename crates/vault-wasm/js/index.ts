export type * from "../generated/types.js";
export type { Content } from "./content.js";
export { VaultError } from "./error.js";
export { init as default, type InitOptions } from "./init.js";
export { applyStep } from "./step.js";
export { Vault, type VaultOptions } from "./vault.js";
