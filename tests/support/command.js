import { spawnSync } from 'node:child_process';
import { readJsonLines } from './files.js';
import { CLI } from './servers.js';

/** Runs the built command. */
export function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 2 ** 29 });
  const text = stdout.toString();
  return {
    status,
    bytes: stdout,
    stdout: text,
    stderr: stderr.toString(),
    json: () => JSON.parse(text),
    lines: () => text.trim().split('\n').map(JSON.parse),
  };
}

/** On the keys that were recorded, with numbers equal as float32. */
export function agrees(recorded, got) {
  if (typeof recorded === 'number') return Math.fround(recorded) === Math.fround(got);
  if (recorded === null || typeof recorded !== 'object') return recorded === got;
  const isAsLong = !Array.isArray(recorded) || recorded.length === got?.length;
  return (
    Boolean(got) &&
    isAsLong &&
    Object.keys(recorded).every((key) => key === 'inexact' || agrees(recorded[key], got[key]))
  );
}

/** The first line of a recording to which the answer differs, or nothing. */
export function disagreements(path, answers, pick = (line) => line.expect) {
  const recorded = readJsonLines(path).map(pick);
  return recorded
    .map((one, i) => ({ line: i + 1, recorded: one, got: answers[i] }))
    .filter(({ recorded: one, got }) => !agrees(one, got))
    .slice(0, 1);
}
