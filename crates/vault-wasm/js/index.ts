export type * from "../generated/types.js";
export type { Content } from "./content.js";
export type { ChangeName, Draft } from "./draft.js";
export { VaultError } from "./error.js";
export { init as default, type InitOptions } from "./init.js";
export type { Note } from "./note.js";
export { applyStep } from "./step.js";
export { Vault, type VaultOptions } from "./vault.js";
