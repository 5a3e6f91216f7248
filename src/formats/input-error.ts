import { type Remark, remarkText } from '../model/remark.ts';

/** A file that cannot be used. The message has the form `FILE:LINE: what was expected and what was found`. */
export class InputError extends Error {
  readonly file: string;
  /** 1 where the trouble is with the file as a whole, or the file has no lines. */
  readonly line: number;
  /** The same fault as plain data, for a caller that can do without the file. */
  readonly remark: Remark;

  constructor(file: string, line: number, cause: string) {
    const remark = { file, line, message: cause };
    super(remarkText(remark));
    this.name = 'InputError';
    this.file = file;
    this.line = line;
    this.remark = remark;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
