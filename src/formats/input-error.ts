/** A file that cannot be used. The message has the form `FILE:LINE: what was expected and what was found`. */
export class InputError extends Error {
  readonly file: string;
  /** 1 where the trouble is with the file as a whole, or the file has no lines. */
  readonly line: number;

  constructor(file: string, line: number, cause: string) {
    super(`${file}:${line}: ${cause}`);
    this.name = 'InputError';
    this.file = file;
    this.line = line;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
