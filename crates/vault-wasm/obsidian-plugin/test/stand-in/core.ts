// Events and components. Each class implements a part of its namesake in the `obsidian` package.

import type * as api from "obsidian";

/** Passes a part off as the whole, where the API hands one of its objects to another. */
export const whole = <Whole>(part: object): Whole => part as Whole;

interface Listener {
  name: string;
  callback: (...data: never[]) => unknown;
  source: Events;
}

export class Events implements Omit<api.Events, "off" | "tryTrigger"> {
  readonly listeners = new Set<Listener>();

  on(name: string, callback: Listener["callback"]): api.EventRef {
    const listener = { name, callback, source: this };
    this.listeners.add(listener);
    return listener;
  }

  offref(listener: api.EventRef): void {
    this.listeners.delete(listener as Listener);
  }

  trigger(name: string, ...data: unknown[]): void {
    for (const listener of [...this.listeners])
      if (listener.name === name) listener.callback(...(data as never[]));
  }
}

export class Component implements Pick<
  api.Component,
  "unload" | "onunload" | "register" | "registerEvent" | "registerDomEvent"
> {
  private readonly cleanups: (() => unknown)[] = [];

  unload(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.onunload();
  }

  onunload(): void {}

  register(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  registerEvent(listener: api.EventRef): void {
    this.register(() => (listener as Listener).source.offref(listener));
  }

  registerDomEvent(target: EventTarget, type: string, callback: (event: never) => unknown): void {
    target.addEventListener(type, callback as EventListener);
    this.register(() => target.removeEventListener(type, callback as EventListener));
  }
}

export const debounce: typeof api.debounce = (callback, timeout, resetTimer) => {
  let timer: number | undefined;
  const cancel = (): void => {
    window.clearTimeout(timer);
    timer = undefined;
  };
  const call = (...args: Parameters<typeof callback>): void => {
    if (resetTimer) cancel();
    timer ??= window.setTimeout(() => {
      cancel();
      callback(...args);
    }, timeout);
  };
  return whole(Object.assign(call, { cancel }));
};
