/** Queries and answers as plain data: the form that the command line and the library speak. */

interface QueryBase {
  start: number[];
  /** The model's number in the file. Default 0. */
  model?: number;
  /** The contents that count. Default -1: all. */
  mask?: number;
  /** The min and max corners of the shape. Absent for a point. */
  box?: number[];
  shape?: 'box' | 'cylinder';
  /** The sides of a cylinder, clamped to 3..10. Default 8. */
  sides?: number;
  /** In place of a box: the name of a collision file, whose first model is the shape. */
  hull?: string;
  /** The shape's orientation: the images of x, y and z. */
  axis?: number[];
  modelOrigin?: number[];
  modelAxis?: number[];
}

export interface TranslationQuery extends QueryBase {
  op?: 'translation';
  end: number[];
}

export interface ContentsQuery extends QueryBase {
  op: 'contents';
}

export interface ContactsQuery extends QueryBase {
  op: 'contacts';
  dir: number[];
  depth: number;
}

export interface RotationQuery extends QueryBase {
  op: 'rotation';
  /** A point of the line turned about, and its direction as a unit vector. */
  origin: number[];
  vec: number[];
  /** Degrees, clockwise seen from the tip of `vec`. */
  angle: number;
}

export type Query = TranslationQuery | ContentsQuery | ContactsQuery | RotationQuery;

export const QUERY_KEYS = [
  ...['op', 'start', 'end', 'dir', 'depth', 'origin', 'vec', 'angle', 'model', 'mask', 'box', 'shape', 'sides', 'hull'],
  ...['axis', 'modelOrigin', 'modelAxis'],
];

export interface ContactAnswer {
  type: 'none' | 'trmVertex' | 'edge' | 'modelVertex';
  contents: number;
  point?: number[];
  normal?: number[];
  dist?: number;
  /** Null for a brush, which has none. */
  material?: string | null;
  trmFeature?: number;
  modelFeature?: number;
  /** Given in place of `modelFeature` where the engine has a memory address there. */
  polygon?: number;
  /** Against the whole level: the name of the entity hit, or "world"; its class; and where its shape came from. */
  entity?: string;
  classname?: string;
  source?: string;
  /** The numbers that the editors' Find brush takes, where they are known, and the line in the .map. */
  mapEntity?: number;
  primitive?: number;
  mapLine?: number;
}

interface Incomplete {
  /** Against the whole level: the entities near the way whose shape is in a file that is not at hand. */
  nearAbsent?: string[];
  /** For a game whose own queries are not known: that this is Doom 3's answer, and how it may differ. */
  guide?: string;
}

export interface TranslationAnswer extends Partial<ContactAnswer>, Incomplete {
  fraction: number;
  endpos: number[];
}

export interface RotationAnswer extends TranslationAnswer {
  endAxis: number[];
}

export type ContentsAnswer = { contents: number } & Incomplete;
export type ContactsAnswer = { contacts: ContactAnswer[] } & Incomplete;
export type Answer = TranslationAnswer | RotationAnswer | ContentsAnswer | ContactsAnswer;
