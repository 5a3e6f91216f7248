/**
 * The view as an address fragment, in readable keys. Links are forever: a key may be added, but none may change
 * its meaning. Unknown keys are ignored, and a bad value leaves its default.
 */

import { MAX_WALK_TICKS, ticksOf, type Walk } from '../../formats/walk-line.ts';
import { SKILLS } from '../../games/entity-class.ts';
import { GAME_IDS, MASK_NAMES } from '../../games/game.ts';
import type { Element } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';
import { MAX_PITCH, type TopView } from '../../render/camera.ts';
import { COLOUR_MODES, CONTENTS_GROUPS, type ContentsGroup } from '../../render/palette.ts';
import {
  defaultsOf,
  EXTRAS,
  LAYERS,
  LINK_VERSION,
  PLANE_MODES,
  QUERIES,
  SHAPES,
  TABS,
  type ViewState,
} from './view-state.ts';
import { walkFromText, walkToText } from './walk-link.ts';

/** Far beyond any level, and small enough that products of coordinates stay finite in float32. */
export const LARGEST_COORDINATE = 1e9;

/** `read` gets every value that the key has, and returns undefined for a bad one. */
interface Codec<T> {
  write(value: NonNullable<T>): string[];
  read(texts: string[]): T | undefined;
}

const single = <T>(write: (value: NonNullable<T>) => string, read: (text: string) => T | undefined): Codec<T> => ({
  write: (value) => [write(value)],
  read: (texts) => read(texts[texts.length - 1]),
});

/** Finite numbers separated by commas or spaces, with or without brackets. */
export function readNumbers(text: string, ...counts: number[]): number[] | undefined {
  const values = text
    .split(/[\s,()]+/)
    .filter(Boolean)
    .map(Number);
  const isSound = values.every((x) => Math.abs(x) <= LARGEST_COORDINATE);
  return isSound && counts.includes(values.length) ? values : undefined;
}

/** String() would drop the sign of -0, which changes trace results. */
export const writeNumbers = (values: number[], separator = ','): string =>
  values.map((x) => (Object.is(x, -0) ? '-0' : x)).join(separator);

export const rounded = (x: number): number => Math.round(x * 1000) / 1000 + 0;

export const tidy = (point: Vec3): Vec3 => point.map(rounded) as Vec3;

const readWhole = (text: string) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined);
const readBits = (text: string) => (/^(-?\d{1,10}|0x[\da-f]{1,8})$/i.test(text) ? Number(text) | 0 : undefined);

const text = single<string | null>(String, (value) => value || undefined);
const texts: Codec<string[]> = { write: (values) => values, read: (values) => values.filter(Boolean) };
const numbers = (...counts: number[]) => single<number[]>(writeNumbers, (value) => readNumbers(value, ...counts));
const vector = single<Vec3>(writeNumbers, (value) => readNumbers(value, 3) as Vec3 | undefined);
const whole = single<number>(String, readWhole);
const wholes = single<number[]>(String, (value) => value.split(',').flatMap((part) => readWhole(part) ?? []));
const flag = single<boolean>(
  (isOn) => (isOn ? '1' : '0'),
  (value) => (/^[01]$/.test(value) ? value === '1' : undefined),
);
const number = single<number>(String, (value) => readNumbers(value, 1)?.[0]);
const oneOf = <T extends string>(names: readonly T[]) =>
  single<T>(String, (value) => names.find((name) => name === value));
const someOf = <T extends string>(names: readonly T[]) =>
  single<T[]>(
    (chosen) => names.filter((name) => chosen.includes(name)).join(),
    (value) => {
      const known = names.filter((name) => value.split(',').includes(name));
      return known.length > 0 || value === '' ? known : undefined;
    },
  );

const element = single<Element | null>(
  ({ kind, model, index }) => `${kind}:${model}:${index}`,
  (value) => {
    const match = /^(model|polygon|brush|node|edge|vertex):(\d{1,9}):(\d{1,9})$/.exec(value);
    return match ? { kind: match[1] as Element['kind'], model: Number(match[2]), index: Number(match[3]) } : undefined;
  },
);

const plan = single<TopView>(
  ({ x, y, span, from = 'top' }) => writeNumbers([x, y, span].map(rounded)) + (from === 'top' ? '' : `:${from}`),
  (value) => {
    const [place, from] = value.split(':');
    const n = readNumbers(place, 3);
    const side = from === 'front' || from === 'side' ? ({ from } as const) : {};
    return n && rounded(n[2]) > 0 ? { x: n[0], y: n[1], span: n[2], ...side } : undefined;
  },
);

const route: Codec<Walk[]> = {
  write: (walks) => walks.map(walkToText),
  read(values) {
    const walks = values.flatMap((value) => walkFromText(value) ?? []);
    return walks.length === values.length && ticksOf({ moves: walks.flatMap(({ moves }) => moves) }) <= MAX_WALK_TICKS
      ? walks
      : undefined;
  },
};

type Field = Exclude<keyof ViewState, 'version'>;

const KEYS: { [K in Field]: [key: string, codec: Codec<ViewState[K]>] } = {
  fixture: ['fixture', text],
  urls: ['url', texts],
  files: ['file', texts],
  hash: ['hash', text],
  entry: ['entry', text],
  game: ['game', oneOf(GAME_IDS)],
  skill: ['skill', oneOf(SKILLS)],
  isMultiplayer: ['multiplayer', flag],
  guesses: ['guess', flag],
  usesProc: ['proc', flag],
  against: ['against', texts],
  camera: [
    'cam',
    single(
      ({ eye, yaw, pitch }) => writeNumbers([...eye, yaw, pitch].map(rounded)),
      (value) => {
        const n = readNumbers(value, 5);
        return n && { eye: [n[0], n[1], n[2]] as Vec3, yaw: n[3], pitch: clamp(n[4], -MAX_PITCH, MAX_PITCH) };
      },
    ),
  ],
  top: ['top', plan],
  layers: ['layers', someOf(LAYERS)],
  without: ['without', someOf(EXTRAS)],
  colour: ['colour', oneOf(COLOUR_MODES)],
  cut: ['cut', number],
  section: ['section', numbers(6)],
  planes: ['planes', oneOf(PLANE_MODES)],
  depth: [
    'depth',
    single<number[]>(String, (value) => (/^\d{1,4},\d{1,4}$/.test(value) ? readNumbers(value, 2) : undefined)),
  ],
  node: ['node', element],
  hiddenModels: ['hide', wholes],
  soloModel: ['solo', whole],
  offModels: ['off', wholes],
  onModels: ['on', wholes],
  movedModels: ['moved', wholes],
  hiddenMaterials: ['hidematerial', { write: (names) => names, read: (names) => names }],
  soloMaterial: ['solomaterial', text],
  hiddenContents: ['hidecontents', someOf(Object.keys(CONTENTS_GROUPS) as ContentsGroup[])],
  shownContents: ['showcontents', someOf(Object.keys(CONTENTS_GROUPS) as ContentsGroup[])],
  overrides: [
    'set',
    {
      write: (overrides) => overrides.map((pair) => pair.join(':')),
      read: (values) =>
        values.flatMap((value) => {
          const colon = value.lastIndexOf(':');
          const contents = readBits(value.slice(colon + 1));
          return colon >= 0 && contents !== undefined ? [[value.slice(0, colon), contents] as [string, number]] : [];
        }),
    },
  ],
  selection: ['select', element],
  entity: ['entity', whole],
  finding: ['finding', text],
  tab: ['tab', single(String, (value) => (value === '' ? null : TABS.find((tab) => tab === value)))],
  start: ['start', vector],
  end: ['end', vector],
  query: ['query', oneOf(QUERIES)],
  shape: ['shape', oneOf(SHAPES)],
  box: ['box', numbers(6)],
  sides: ['sides', single<number>(String, (value) => (/^([3-9]|1[0-6])$/.test(value) ? Number(value) : undefined))],
  angles: ['angles', vector],
  mask: ['mask', single(String, (value) => MASK_NAMES.find((name) => name === value) ?? readBits(value))],
  hull: ['hull', text],
  mover: ['mover', whole],
  pivot: ['pivot', vector],
  turnAxis: ['axis', vector],
  degrees: ['degrees', number],
  step: ['step', whole],
  measure: ['measure', numbers(3, 6)],
  sweep: ['sweep', oneOf(['player', 'monster'] as const)],
  sweepStarts: [
    'from',
    {
      write: (points) => points.map((point) => writeNumbers(point)),
      read: (values) => values.flatMap((value) => (vector.read([value]) ? [vector.read([value]) as Vec3] : [])),
    },
  ],
  shutDoors: ['shut', wholes],
  tick: ['tick', whole],
  isFirstPerson: ['eyes', flag],
  // Last, since they are long.
  route: ['walk', route],
  hullData: ['hulldata', texts],
  againstData: ['againstdata', texts],
  data: ['data', texts],
};

const FIELDS = Object.keys(KEYS) as Field[];

/** Keeps the separators readable, and escapes the brackets and quotes at which chat programs end a link. */
function encode(value: string): string {
  return encodeURIComponent(value.replace(/\p{Surrogate}/gu, '\ufffd'))
    .replace(/%(2C|2F|3A)/g, decodeURIComponent)
    .replace(/[()'!*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

function writeField<K extends Field>(field: K, value: ViewState[K]): string {
  const [key, codec] = KEYS[field];
  return (value === null ? [''] : codec.write(value)).map((part) => `${key}=${encode(part)}`).join('&');
}

export const ANSWER_KINDS = ['probe', 'walk', 'finding', 'sweep'] as const;
export type AnswerKind = (typeof ANSWER_KINDS)[number];

/** An answer in short. Two are the same if their `check` is, however they are worded. */
export interface Answer {
  kind: AnswerKind;
  check: string;
  text: string;
}

/** What a link says of the sender's level and answers, so that the receiver can tell whether it has the same. */
export interface Claim {
  revision: string;
  answers: Answer[];
}

const LONGEST_ANSWER = 200;

function readClaim(values: URLSearchParams): Claim | null {
  const revision = values.get('rev');
  const answers = ANSWER_KINDS.flatMap((kind) => {
    const [, check, text] = /^(\w+):(.*)/s.exec(values.get(`${kind}said`) ?? '') ?? [];
    return check ? { kind, check, text: text.slice(0, LONGEST_ANSWER) } : [];
  });
  return revision ? { revision, answers } : null;
}

const claimParts = ({ revision, answers }: Claim): string[] => [
  `rev=${encode(revision)}`,
  ...answers.map(({ kind, check, text }) => `${kind}said=${check}:${encode(text.slice(0, LONGEST_ANSWER))}`),
];

/** The values of some fields of a view, as one text. */
export const writeFields = (view: ViewState, fields: Field[]): string =>
  fields.map((field) => writeField(field, view[field])).join('&');

export function writeLink(view: ViewState, claim?: Claim | null): string {
  const defaults = defaultsOf(view.version);
  const parts = FIELDS.map((field) => [writeField(field, view[field]), writeField(field, defaults[field])]);
  const own = parts.filter(([part, usual]) => part !== usual).map(([part]) => part);
  // The claim stands before the long keys, so that a link which is cut short still has it.
  const long = own.findIndex((part) => /^(walk|\w*data)=/.test(part));
  return [
    `#v=${view.version}`,
    ...own.toSpliced(long < 0 ? own.length : long, 0, ...(claim ? claimParts(claim) : [])),
  ].join('&');
}

export function readLink(fragment: string): { view: ViewState; version: number; claim: Claim | null } {
  // A plus is a plus here, as in 1e+3 or in an address, and not a space.
  const values = new URLSearchParams(fragment.replace(/^#/, '').replaceAll('+', '%2B'));
  // A link with a camera and no version was written by hand, with the first version in mind.
  const version = readWhole(values.get('v') ?? '') ?? (readNumbers(values.get('cam') ?? '', 5) ? 1 : LINK_VERSION);
  const view = { ...defaultsOf(clamp(version, 1, LINK_VERSION)) };
  const readField = <K extends Field>(field: K) => {
    const [key, codec] = KEYS[field];
    const value = values.has(key) ? codec.read(values.getAll(key)) : undefined;
    if (value !== undefined) view[field] = value;
  };
  FIELDS.forEach(readField);
  return { view, version, claim: readClaim(values) };
}
