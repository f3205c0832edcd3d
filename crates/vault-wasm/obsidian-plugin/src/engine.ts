import type { Reply, Request } from "./worker/protocol";
import type { Service } from "./worker/service";

/** The bundled worker, put here by the build. */
declare const WORKER_SOURCE: string;

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The answer to whatever was still being asked when the engine stopped. Nobody needs to be told of it. */
export class Stopped extends Error {}

/** The worker, as asynchronous calls. */
export class Engine {
  private readonly address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private readonly worker = new Worker(this.address, { name: "vaultmd" });
  private readonly waiting = new Map<number, Waiting>();
  private asked = 0;
  private ended: Error | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = (event) => this.crash(event.message || "its worker could not start");
  }

  ask<Method extends keyof Service>(
    method: Method,
    ...args: Parameters<Service[Method]>
  ): Promise<ReturnType<Service[Method]>> {
    if (this.ended) return Promise.reject(this.ended);
    const request: Request = { id: (this.asked += 1), method, args };
    return new Promise((resolve, reject) => {
      this.waiting.set(request.id, { resolve, reject });
      this.worker.postMessage(request);
    });
  }

  /** Ends the worker, which frees all of the module's memory. */
  stop(reason: Error = new Stopped()): void {
    this.ended ??= reason;
    this.worker.terminate();
    URL.revokeObjectURL(this.address);
    for (const waiting of this.waiting.values()) waiting.reject(reason);
    this.waiting.clear();
  }

  private receive(reply: Reply): void {
    const waiting = this.waiting.get(reply.id);
    if ("value" in reply) waiting?.resolve(reply.value);
    else if (reply.failure.code) waiting?.reject(new Error(reply.failure.message));
    else this.crash(reply.failure.message);
    this.waiting.delete(reply.id);
  }

  /** After a trap the module's memory cannot be trusted, so nothing more is asked of it. */
  private crash(cause: string): void {
    console.error("vaultmd:", cause);
    this.stop(new Error(`the engine stopped (${cause}); run the command "Reindex the vault"`));
  }
}
