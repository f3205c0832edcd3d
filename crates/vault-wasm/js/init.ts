import instantiate from "../generated/binding.js";
import { invalid } from "./error.js";

/** Where the WebAssembly module comes from. */
export interface InitOptions {
  /** Its bytes, its address, a `Response` or a `WebAssembly.Module`; or a promise of one. */
  module_or_path?: string | object;
}

/** The part of Node that we use. Asked for at run time, so that a bundler sees no import of it. */
interface NodeHost {
  process?: { getBuiltinModule?(name: "node:fs"): { readFileSync(file: URL): Uint8Array } };
}

let loading: Promise<void> | undefined;
let isLoaded = false;

/** Loads the WebAssembly module, once. Without options, it is the file beside this one. */
export function init(options: InitOptions = {}): Promise<void> {
  loading ??= load(options).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load({ module_or_path }: InitOptions): Promise<void> {
  const source = module_or_path ?? new URL("vaultmd_bg.wasm", import.meta.url);
  // Node cannot fetch a file.
  const isFile = source instanceof URL && source.protocol === "file:";
  const disk = isFile ? (globalThis as NodeHost).process?.getBuiltinModule?.("node:fs") : undefined;
  await instantiate({ module_or_path: (disk?.readFileSync(source as URL) ?? source) as BufferSource });
  isLoaded = true;
}

export function requireLoaded(): void {
  if (!isLoaded) throw invalid("vaultmd is not loaded; `await init()` first");
}
