/** Writes a command's output file, so that no failure and no slip of the hand loses anything. */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../formats/input-error.ts';

const statsAt = (path: string) => {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
};

/** Whether two paths lead to one file, however they are spelled or linked. Some drives give every file the number 0. */
function isSameFile(a: string, b: string): boolean {
  const [ofA, ofB] = [statsAt(a), statsAt(b)];
  if (!ofA?.isFile() || !ofB) return false;
  return ofA.ino === 0n
    ? realpathSync.native(a) === realpathSync.native(b)
    : ofA.ino === ofB.ino && ofA.dev === ofB.dev;
}

/** Throws if writing to a path would destroy one of the files that the call reads. */
export function refuseInputs(path: string, inputs: string[]): void {
  const input = statsAt(path) && inputs.find((other) => isSameFile(path, other));
  if (input)
    throw new InputError(path, 1, `expected a file to write to, found the input ${input}. Choose another name`);
}

/** Writes beside the target and then renames, so that the target is either as it was or whole. */
function replace(target: string, bytes: Uint8Array, mode: number | undefined): void {
  const temporary = join(dirname(target), `.cm-viewer-${randomUUID()}.tmp`);
  const file = openSync(temporary, 'wx');
  try {
    try {
      if (mode !== undefined) fchmodSync(file, mode);
      writeFileSync(file, bytes);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function saveFile(path: string, bytes: Uint8Array, mayOverwrite: boolean): void {
  const existing = statsAt(path);
  if (existing && !mayOverwrite)
    throw new InputError(path, 1, 'expected a new file, found one that exists. Add --force to overwrite it');
  try {
    if (!existing) replace(path, bytes, undefined);
    // A device or a pipe cannot be replaced, and has nothing to lose.
    else if (!existing.isFile()) writeFileSync(path, bytes);
    else {
      accessSync(path, constants.W_OK);
      replace(realpathSync(path), bytes, Number(existing.mode) & 0o777);
    }
  } catch (error) {
    const [cause] = messageOf(error).split(/, \w+ '/);
    throw new InputError(path, 1, `expected to write it, found that it cannot be (${cause})`);
  }
}
