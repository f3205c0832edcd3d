/** A request that cannot be met. A flaw inside a note is a `Diagnostic`, never an error. */
export class VaultError extends Error {
  override name = "VaultError";

  constructor(
    /** A stable name such as `not-found` or `stale-plan`, the same as the command's. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function invalid(message: string): VaultError {
  return new VaultError("invalid-argument", message);
}

/** Runs a call into the module, which throws its errors as JSON. */
export function translated<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (typeof thrown !== "string") throw thrown;
    const { code, message } = JSON.parse(thrown) as { code: string; message: string };
    throw new VaultError(code, message);
  }
}
