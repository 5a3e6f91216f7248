/** What the last level was made of, so that after a save only what has changed is read and built again. */
export class LoadCache {
  private current = new Map<string, unknown>();
  private earlier = new Map<string, unknown>();

  /** Call it after each level: what that one did not use is forgotten. */
  forgetUnused(): void {
    if (this.current.size > 0) [this.earlier, this.current] = [this.current, new Map()];
  }

  /** A key starts with a word for its kind of value, and holds all that the value depends on. */
  get<T>(key: string): T | undefined {
    if (!this.current.has(key) && this.earlier.has(key)) this.current.set(key, this.earlier.get(key));
    return this.current.get(key) as T | undefined;
  }

  set<T>(key: string, value: T): T {
    this.current.set(key, value);
    return value;
  }

  remember<T>(key: string, make: () => T): T {
    return this.get<T>(key) ?? this.set(key, make());
  }
}
