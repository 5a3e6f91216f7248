/** Keeps what was parsed and built, so that the next load reads and builds only what differs. */
export class LoadCache {
  private current = new Map<string, unknown>();
  private earlier = new Map<string, unknown>();

  /** Call it after each version of a level. What that version did not use is forgotten. */
  forgetUnused(): void {
    if (this.current.size > 0) [this.earlier, this.current] = [this.current, new Map()];
  }

  /** Call it between different levels. It forgets all but the props and the digests of files, which they may share. */
  forgetLevel(): void {
    for (const [key, value] of this.current) if (/^(prop|digest) /.test(key)) this.earlier.set(key, value);
    this.current.clear();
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
