// What passes between the plugin and its worker.

import type { Service } from "./service";

export interface Request {
  id: number;
  method: keyof Service;
  args: unknown[];
}

export interface Failure {
  /** The core's code. Without one, the engine itself has broken. */
  code: string | undefined;
  message: string;
}

export type Reply = { id: number; value: unknown } | { id: number; failure: Failure };

/** A file's present state. Without content, it is gone. */
export interface FileState {
  path: string;
  content?: Uint8Array;
  mtime?: number;
}
