/**
 * A walk as one value of a link: `x,y,z:MOVES`, then `:JSON` for any further keys. A move is the fields that differ from
 * the move before, each a letter and a number, and ends with T and its ticks: `F127Y90T30U127T1`.
 */
import { type HeldInput, readWalk, type Walk } from '../../formats/walk-line.ts';

const NUMBERS = { F: 'forward', R: 'right', U: 'up', Y: 'yaw', P: 'pitch' } as const;
/** The bits of the field S, lowest first. */
const SWITCHES = ['run', 'noclip', 'creep', 'mantle'] as const;

const numberText = (x: number): string => (Object.is(x, -0) ? '-0' : String(x));

function fieldsOf(move: HeldInput): string[] {
  const switches = SWITCHES.reduce((bits, key, i) => bits | (Number(Boolean(move[key])) << i), 0);
  return [...Object.entries(NUMBERS).map(([letter, key]) => letter + numberText(move[key])), `S${switches}`];
}

export function walkToText({ start, moves, ...rest }: Walk): string {
  let before = [...Object.keys(NUMBERS), 'S'].map((letter) => `${letter}0`);
  const texts = moves.map((move) => {
    const fields = fieldsOf(move);
    const changed = fields.filter((field, i) => field !== before[i]);
    before = fields;
    return `${changed.join('')}T${move.ticks}`;
  });
  const others = JSON.stringify(rest);
  return [start.map(numberText), texts.join(''), ...(others === '{}' ? [] : [others])].join(':');
}

/** Undefined for a text that is no walk. */
export function walkFromText(text: string): Walk | undefined {
  const [, start, fields, others = '{}'] = /^([^:]+):([FRUYPST\d.e+-]*)(?::(.*))?$/s.exec(text) ?? [];
  if (start === undefined) return undefined;
  const held: Record<string, number | boolean> = {};
  const moves: object[] = [];
  for (const [, letter, digits] of fields.matchAll(/([A-Z])([^A-Z]*)/g)) {
    const value = Number(digits);
    if (letter === 'T') moves.push({ ...held, ticks: value });
    else if (letter === 'S') for (const [i, key] of SWITCHES.entries()) held[key] = ((value >> i) & 1) === 1;
    else held[NUMBERS[letter as keyof typeof NUMBERS]] = value;
  }
  try {
    return readWalk({ ...JSON.parse(others), start: start.split(',').map(Number), moves });
  } catch {
    return undefined;
  }
}
