import { brushCount, type CollisionModel, edgeCount, polygonCount, vertexCount } from '../model/collision-model.ts';
import { Contact, type ContactType, type Move } from './query.ts';
import { MAX_SIDES } from './shape.ts';
import type { TraceLog } from './trace-log.ts';

const vector = () => new Float32Array(3);

/**
 * The state of the query under way, all in model space. Queries run one at a time and never nest, so a single
 * set of arrays serves them all.
 */
class Work {
  /** The path of the shape's centre, and the move itself, forwards and backwards. */
  readonly start = vector();
  readonly end = vector();
  readonly dir = vector();
  readonly back = vector();

  /** The shape at its start. A point is a shape of one vertex. */
  readonly vertices = new Float32Array(3 * 2 * MAX_SIDES);
  /** Where each vertex would end, and the Pluecker line of its path. */
  readonly vertexEnds = new Float32Array(3 * 2 * MAX_SIDES);
  readonly vertexRays = new Float32Array(6 * 2 * MAX_SIDES);
  readonly edgePluecker = new Float32Array(6 * (3 * MAX_SIDES + 1));
  readonly facePlanes = new Float32Array(4 * (MAX_SIDES + 2));
  /** Bit sets of the features that lead the move. Nothing else takes part. */
  activeVertices = 0;
  activeEdges = 0;
  activeFaces = 0;
  /** The active vertices that have not yet been listed as a contact. */
  freeVertices = 0;

  /** The bounds of the active vertices about `start`, and how far the tree walk reaches on each axis. */
  readonly extent = new Float32Array(6);
  readonly reach = vector();
  readonly sweptBox = new Float32Array(6);
  /** Two planes along the move, and how far from each a polygon may lie. */
  readonly corridor = new Float32Array(8);
  readonly corridorWidth = new Float32Array(2);
  hasCorridor = false;

  /** The best fraction so far, and what gave it. */
  fraction = 1.5;
  contact = new Contact();
  /** The time that the last feature test found. Kept here because returning a fraction would allocate. */
  time = 0.5;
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
  work.fraction = 1;
  work.contact = contact;
  work.contacts = null;
  work.hasCorridor = false;
  work.mask = move.mask;
  work.log = log;
  contact.type = 'none';
  contact.contents = contact.trmFeature = contact.modelFeature = 0;
  contact.polygon = contact.brush = -1;
  contact.hasModelFeature = false;
  for (let k = 0; k < 3; k++) contact.point[k] = contact.plane[k] = 0;
  contact.plane[3] = 0;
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

export function setModelFeature(contact: Contact, feature: number): void {
  contact.modelFeature = feature;
  contact.hasModelFeature = true;
}

export function setContactPlane(contact: Contact, planes: Float32Array, at: number, sign: 1 | -1): void {
  for (let k = 0; k < 4; k++) contact.plane[k] = sign * planes[at + k];
}

/** Ends a hit. A contacts query lists it and goes on as if nothing had been hit. */
export function finishHit(): void {
  if (work.contacts === null) return;
  if (work.contacts.length < work.contactLimit) work.contacts.push(work.contact.clone());
  work.fraction = 1;
}
