import { brushCount, type CollisionModel, edgeCount, polygonCount, vertexCount } from '../model/collision-model.ts';
import { Plane, Scalar, UNSET, Vec } from '../model/float32.ts';
import { Line } from '../model/pluecker.ts';
import { Box } from './box.ts';
import { Contact, type ContactType, type Move } from './query.ts';
import { EDGE_WORDS, MAX_SHAPE } from './shape.ts';
import type { TraceLog } from './trace-log.ts';

/** A point on the move: where it starts and would end, and the line that it follows. */
export class Path {
  readonly start = new Vec();
  readonly end = new Vec();
  readonly ray = new Line();
}

/**
 * The state of the query under way, all in model space. Queries run one at a time and never nest, so a single
 * one serves them all.
 */
class Work {
  /** The path of the shape's centre, and the move itself, forwards and backwards. */
  readonly start = new Vec();
  readonly end = new Vec();
  readonly dir = new Vec();
  readonly back = new Vec();

  /** The shape at its start. A point is a shape of one vertex. */
  readonly vertices = Array.from({ length: MAX_SHAPE.vertices }, () => new Path());
  readonly edges = Array.from({ length: MAX_SHAPE.edges + 1 }, () => new Line());
  readonly faces = Array.from({ length: MAX_SHAPE.faces }, () => new Plane());
  /** Bit sets of the features that lead the move. Nothing else takes part. */
  activeVertices = 0;
  readonly activeEdges = new Int32Array(EDGE_WORDS);
  activeFaces = 0;
  /** The active vertices that have not yet been listed as a contact. */
  freeVertices = 0;

  /** Whether `edges` and the distances of `faces` have been worked out. */
  hasFeatures = false;

  /** The bounds of the active vertices, the same about `start`, and how far the tree walk reaches on each axis. */
  readonly around = new Box();
  readonly extent = new Box();
  readonly reach = new Float32Array(3);
  readonly sweptBox = new Box();
  hasCorridor = false;
  /** No coordinate of an active vertex, and no component of the move, is larger than these. */
  largestCoordinate = UNSET;
  largestStep = UNSET;

  /** The best fraction so far, and what gave it. */
  readonly best = new Scalar();
  contact = new Contact();
  /** The time that the last feature test found. */
  readonly time = new Scalar();
  /** In a contacts query, where hits are collected. */
  contacts: Contact[] | null = null;
  contactLimit = 0;
  mask = 0;
  log: TraceLog | null = null;

  /** An element has been dealt with in this query when its entry equals `stamp`. */
  stamp = 0;
  polygonStamps = new Int32Array(0);
  brushStamps = new Int32Array(0);
  edgeStamps = new Int32Array(0);
  vertexStamps = new Int32Array(0);
}

export const work = new Work();

/** Small enough to stay a small integer in every JavaScript engine. */
const LAST_STAMP = 2 ** 30 - 1;

export function beginQuery(model: CollisionModel, move: Move, contact: Contact, log: TraceLog | null): void {
  if (work.stamp === LAST_STAMP) {
    work.stamp = 0;
    for (const stamps of [work.polygonStamps, work.brushStamps, work.edgeStamps, work.vertexStamps]) stamps.fill(0);
  }
  work.stamp++;
  if (work.polygonStamps.length < polygonCount(model)) work.polygonStamps = new Int32Array(polygonCount(model));
  if (work.brushStamps.length < brushCount(model)) work.brushStamps = new Int32Array(brushCount(model));
  if (work.edgeStamps.length < edgeCount(model)) work.edgeStamps = new Int32Array(edgeCount(model));
  if (work.vertexStamps.length < vertexCount(model)) work.vertexStamps = new Int32Array(vertexCount(model));
  work.best.value = 1;
  work.contact = contact;
  work.contacts = null;
  work.hasCorridor = false;
  work.mask = move.mask;
  work.log = log;
  contact.clear();
}

/** Makes a polygon the contact. The caller sets the plane and the point. */
export function touchPolygon(model: CollisionModel, polygon: number, type: ContactType, trmFeature: number): Contact {
  const { contact } = work;
  contact.type = type;
  contact.polygon = polygon;
  contact.contents = model.polygonContents[polygon];
  contact.trmFeature = trmFeature;
  contact.modelFeature = 0;
  contact.hasModelFeature = false;
  return contact;
}

/** Ends a hit. A contacts query lists it and goes on as if nothing had been hit. */
export function finishHit(): void {
  if (work.contacts === null) return;
  if (work.contacts.length < work.contactLimit) work.contacts.push(work.contact.clone());
  work.best.value = 1;
}
