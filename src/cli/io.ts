/** What the commands share: their arguments, and the text they print. */

import { fileURLToPath } from 'node:url';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { InputError, messageOf } from '../formats/input-error.ts';
import { parseJsonLine } from '../formats/json-line.ts';
import { textLines } from '../formats/text.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { readBytes } from './disk.ts';

/** The built site. The command is built to lib/ inside it. */
export const SITE = fileURLToPath(new URL('..', import.meta.url));

/** A call that cannot be carried out as given. A file at fault is an InputError. */
export class CallError extends Error {}

/** parseArgs would take a negative number after a flag for another flag. */
function withNegatives(args: string[]): string[] {
  const isValue = (i: number) => /^-[\d.]/.test(args[i] ?? '') && /^--[a-z-]+$/.test(args[i - 1] ?? '');
  return args.flatMap((arg, i) => (isValue(i) ? [] : isValue(i + 1) ? `${arg}=${args[i + 1]}` : arg));
}

export function readArguments<T extends NonNullable<ParseArgsConfig['options']>>(args: string[], options: T) {
  try {
    return parseArgs({
      args: withNegatives(args),
      options,
      allowPositionals: true,
    });
  } catch (error) {
    throw new CallError(`cm-viewer: ${messageOf(error).split(/\.\s/)[0]}. See cm-viewer --help.`);
  }
}

export function expectFiles(files: string[], least: number, most: number, form: string): void {
  if (files.length >= least && files.length <= most) return;
  throw new CallError(
    `cm-viewer: expected "cm-viewer ${form}", found ${files.length} file names. See cm-viewer --help.`,
  );
}

export function oneOf<T extends string>(names: readonly T[], flag: string, value: string | undefined): T | undefined {
  if (value === undefined || names.includes(value as T)) return value as T | undefined;
  throw new CallError(`cm-viewer: expected one of ${names.join(', ')} for ${flag}, found "${value}".`);
}

export function limitOf(flag: string, text: string | undefined, most: number): number {
  if (text === undefined) return most;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new CallError(`cm-viewer: expected a number from 1 to ${most} for ${flag}, found "${text}".`);
}

export function pointOf(flag: string, text: string): Vec3 {
  const point = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((part) => (part === '' ? Number.NaN : Number(part)));
  if (point.length === 3 && point.every((x) => Math.abs(x) <= 1e9)) return point as Vec3;
  throw new CallError(`cm-viewer: expected X,Y,Z for ${flag}, found "${text}".`);
}

/** Prints an answer for each line. Standard input, `-`, is answered as it comes, so that a program can hold a conversation. */
export async function answerLines(path: string, answer: (value: unknown) => unknown): Promise<void> {
  const lines =
    path === '-'
      ? (await import('node:readline')).createInterface({ input: process.stdin, crlfDelay: Infinity })
      : textLines(await readBytes(path));
  let line = 0;
  for await (const text of lines) {
    line++;
    if (isOutputClosed) break;
    if (text.trim() === '') continue;
    try {
      printJson(await answer(parseJsonLine(text)));
    } catch (error) {
      if (path === '-') process.stdin.destroy();
      throw new InputError(path === '-' ? '<stdin>' : path, line, messageOf(error));
    }
  }
  if (path === '-') process.stdin.destroy();
}

let isOutputClosed = false;

/** A reader such as `head` may close the pipe once it has enough. The command still ends with its own status. */
export function surviveClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (!['EPIPE', 'EOF', 'ERR_STREAM_DESTROYED'].includes(error.code ?? '')) process.exit(2);
      isOutputClosed ||= stream === process.stdout;
    });
  }
}

/** Names come from files, and must not be able to drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

export const write = (data: string | Uint8Array): void => void (isOutputClosed || process.stdout.write(data));
export const print = (text: string): void => write(`${printable(text)}\n`);

/** JSON.stringify escapes only the first 32 control characters, and a terminal acts on the others too. */
const escaped = (json: string): string =>
  json.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const printJson = (value: unknown): void => write(`${escaped(JSON.stringify(value))}\n`);
export const printError = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
