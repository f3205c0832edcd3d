// The worker: inflates the WebAssembly module, then answers requests in the order that they come.

import { decompress } from "brotli/decompress";
import init, { VaultError } from "vaultmd";

import type { Reply, Request } from "./protocol";
import { Service } from "./service";

/** The module in Brotli and Base64, put here by the build. Older iOS has no `DecompressionStream`. */
declare const COMPRESSED_MODULE: string;

async function start(): Promise<Service> {
  const binary = atob(COMPRESSED_MODULE);
  const compressed = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  await init({ module_or_path: decompress(compressed) });
  return new Service();
}

const started = start();

async function answer({ id, method, args }: Request): Promise<Reply> {
  try {
    const service = await started;
    return { id, value: (service[method] as (...args: unknown[]) => unknown).apply(service, args) };
  } catch (error) {
    const code = error instanceof VaultError ? error.code : undefined;
    return { id, failure: { code, message: error instanceof Error ? error.message : String(error) } };
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => self.postMessage(await answer(data));
