/** What depends on what. A function that reads the state is run again only when something that it read has changed. */
import { computed, type Signal, signal } from '@preact/signals-core';

export function memo<T>(compute: () => T): () => T {
  const result = computed(compute);
  return () => result.value;
}

/** A plain object that is replaced as a whole, and whose keys are tracked one by one. */
export class Store<T extends object> {
  /** It never changes, so it can be kept and compared. */
  current: T;
  private plain: T;
  private readonly signals: Map<PropertyKey, Signal<unknown>>;

  constructor(initial: T) {
    this.signals = new Map(Object.entries(initial).map(([key, value]) => [key, signal(value)]));
    this.plain = initial;
    this.current = this.tracked();
  }

  patch(changes: Partial<T>): void {
    const entries = Object.entries(changes);
    this.plain = { ...this.plain, ...changes };
    this.current = this.tracked();
    for (const [key, value] of entries) (this.signals.get(key) as Signal<unknown>).value = value;
  }

  private tracked(): T {
    return new Proxy(this.plain, {
      get: (plain, key) => {
        void this.signals.get(key)?.value;
        return plain[key as keyof T];
      },
    });
  }
}
