import { apply_step } from "../generated/binding.js";
import type { Step } from "../generated/types.js";
import { bytesOf, type Content, jsonOf } from "./content.js";
import { translated } from "./error.js";
import { requireLoaded } from "./init.js";

/**
 * What a step of a plan makes of its file's content. An edit changes it, and keeps its encoding; a move or a
 * removal only checks it.
 *
 * @throws A `VaultError` with the code `stale-plan`, if this is not the content that the step was made from.
 */
export function applyStep(step: Step, content: string): string;
export function applyStep(step: Step, content: Uint8Array | ArrayBuffer): Uint8Array;
export function applyStep(step: Step, content: Content): string | Uint8Array {
  requireLoaded();
  const bytes = translated(() => apply_step(jsonOf(step), bytesOf(content)));
  return typeof content === "string" ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) : bytes;
}
