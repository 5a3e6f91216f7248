/** Joins neighbouring polygons of one plane and material wherever the result is convex. */
import type { BuildRules } from '../games/game.ts';
import { boundsAt, overlaps } from '../model/bounds.ts';
import { f32, Scalar, Vec } from '../model/float32.ts';
import { Chains, END } from './chains.ts';
import type { Items, Tree } from './tree.ts';
import { slotOf, type Welder } from './weld.ts';
import { type Polygon, widen } from './workpiece.ts';

const SAME_PLANE = f32(0.01);
const STRAIGHT = f32(0.005);
const HAD_TURN = 1;
const GONE = -1;

const [normal, tail, along, across] = Array.from({ length: 4 }, () => new Vec());
const scalar = new Scalar();

function mayMerge(a: Polygon, b: Polygon): boolean {
  if (a.material !== b.material || a === b) return false;
  for (let k = 0; k < 4; k++) if (!(Math.abs(f32(a.plane[k] - b.plane[k])) <= SAME_PLANE)) return false;
  return true;
}

/** The places in each outline just before and just after the edges that the two share. */
type Seam = Record<'aBefore' | 'bAfter' | 'bBefore' | 'aAfter', number>;

function seamOf(a: number[], b: number[]): Seam | null {
  const seam = { aBefore: -1, bAfter: -1, bBefore: -1, aAfter: -1 };
  for (let i = 0; i < a.length; i++) {
    const next = (i + 1) % a.length;
    for (let j = 0; j < b.length; j++) {
      const previous = (j + b.length - 1) % b.length;
      const isShared = Math.abs(a[i]) === Math.abs(b[j]);
      if (isShared === (Math.abs(a[next]) === Math.abs(b[previous])) || (isShared && a[i] === b[j])) continue;
      if (isShared) {
        seam.bBefore = previous;
        seam.aAfter = next;
      } else if (a[next] !== b[previous]) {
        seam.aBefore = i;
        seam.bAfter = j;
      }
      break;
    }
  }
  return seam.aBefore < 0 || seam.aAfter < 0 ? null : seam;
}

/** A run that starts and ends at one place goes right round, with that edge at both ends. */
function run(edges: number[], from: number, to: number, dropsFirst: boolean, dropsLast: boolean): number[] {
  const length = ((to - from + edges.length - 1) % edges.length) + 2;
  const kept: number[] = [];
  for (let i = Number(dropsFirst); i < length - Number(dropsLast); i++) kept.push(edges[(from + i) % edges.length]);
  return kept;
}

/** How two outlines meet, where their whole is convex. */
interface Joints {
  seam: Seam;
  isFirstBent: boolean;
  isSecondBent: boolean;
}

interface Fit {
  b: number;
  joints: Joints;
}

class Merger {
  private readonly tree: Tree;
  private readonly welder: Welder;
  private readonly rules: BuildRules;
  /** By signed edge: the polygons that have or had it. */
  private readonly owners = new Chains();
  /** By polygon: its links in the nodes' lists. By link: its node. With these, no list has to be searched. */
  private readonly links = new Chains();
  private readonly nodeOf: Int32Array;
  /** By node: its place in the last answer of `Tree.reach`, and the polygon that asked. */
  private readonly turns: Int32Array;
  private readonly askers: Int32Array;

  constructor(tree: Tree, welder: Welder, rules: BuildRules) {
    this.tree = tree;
    this.welder = welder;
    this.rules = rules;
    this.nodeOf = new Int32Array(2 * tree.polygons.held.size);
    this.turns = new Int32Array(tree.axis.length);
    this.askers = new Int32Array(tree.axis.length).fill(GONE);
    tree.polygons.all.forEach((_, polygon) => {
      this.enrol(polygon);
    });
    for (let node = 0; node < tree.axis.length; node++) this.noteLinks(node);
  }

  /** Of the neighbours that fit, the engine takes the first that it meets in the tree. Returns the whole, or `GONE` if none fits. */
  mergeWithFirstFit(a: number): number {
    const { tree, owners } = this;
    const { all } = tree.polygons;
    const { edges } = all[a];
    const fits: Fit[] = [];
    for (let i = 0; i < edges.length; i++) {
      for (let link = owners.first(slotOf(-edges[i])); link !== END; link = owners.next(link)) {
        const b = owners.item(link);
        const joints = all[b].stamp !== GONE && mayMerge(all[a], all[b]) && this.jointsOf(all[a], all[b]);
        if (joints && !fits.some((fit) => fit.b === b)) fits.push({ b, joints });
      }
    }
    for (const { b, joints } of fits.length === 0 ? fits : this.asMet(a, fits)) {
      const whole = this.merged(all[a], all[b], joints);
      if (whole) return this.replace(a, b, whole);
    }
    return GONE;
  }

  /** In the order in which the engine's search around a polygon meets them, and as often. */
  private asMet(a: number, fits: Fit[]): Fit[] {
    const { tree, links, nodeOf, turns, askers } = this;
    const boxes = tree.polygons.boxes.data;
    const { data: nodes, length } = tree.reach(boxes, 6 * a);
    for (let n = 0; n < length; n++) {
      turns[nodes[n]] = n;
      askers[nodes[n]] = a;
    }
    const box = boundsAt(boxes, a);
    const meetings: { fit: Fit; link: number }[] = [];
    for (const fit of fits) {
      for (let at = overlaps(boxes, 6 * fit.b, box) ? links.first(fit.b) : END; at !== END; at = links.next(at))
        if (askers[nodeOf[links.item(at)]] === a) meetings.push({ fit, link: links.item(at) });
    }
    return meetings
      .sort((p, q) => turns[nodeOf[p.link]] - turns[nodeOf[q.link]] || q.link - p.link)
      .map(({ fit }) => fit);
  }

  private noteLinks(node: number): void {
    const { held } = this.tree.polygons;
    for (let link = held.first(node); link !== END; link = held.next(link)) {
      this.nodeOf[link] = node;
      this.links.add(held.item(link), link);
    }
  }

  private enrol(polygon: number): void {
    const { edges } = this.tree.polygons.all[polygon];
    for (let i = 0; i < edges.length; i++) this.owners.add(slotOf(edges[i]), polygon);
  }

  /** How far the edge `into` leans inward from the edge `from`. */
  private turn({ plane }: Polygon, from: number, into: number): number {
    normal.x = plane[0];
    normal.y = plane[1];
    normal.z = plane[2];
    across.cross(normal, this.vectorOf(from));
    scalar.value = this.rules.roots.inverse(scalar.dot(across, across).value);
    across.scale(across, scalar);
    return scalar.dot(this.vectorOf(into), across).value;
  }

  private vectorOf(edge: number): Vec {
    const { welder } = this;
    const { data } = welder.vertices;
    return along.sub(along.load(data, 3 * welder.tailOf(-edge)), tail.load(data, 3 * welder.tailOf(edge)));
  }

  private jointsOf(a: Polygon, b: Polygon): Joints | null {
    const seam = seamOf(a.edges, b.edges);
    if (!seam) return null;
    const first = this.turn(a, a.edges[seam.aBefore], b.edges[seam.bAfter]);
    const second = this.turn(a, b.edges[seam.bBefore], a.edges[seam.aAfter]);
    if (first < -STRAIGHT || second < -STRAIGHT) return null;
    return { seam, isFirstBent: first > STRAIGHT, isSecondBent: second > STRAIGHT };
  }

  /** One edge that stands for the two of a straight joint. */
  private bridge(from: number, into: number): number {
    const { welder } = this;
    const start = welder.vertexFor(welder.vertices.data, 3 * welder.tailOf(from));
    return welder.edgeBetween(start, welder.vertexFor(welder.vertices.data, 3 * welder.tailOf(-into)));
  }

  private merged(a: Polygon, b: Polygon, { seam, isFirstBent, isSecondBent }: Joints): Polygon | null {
    const { users } = this.welder;
    const first = isFirstBent ? 0 : this.bridge(a.edges[seam.aBefore], b.edges[seam.bAfter]);
    const second = isSecondBent ? 0 : this.bridge(b.edges[seam.bBefore], a.edges[seam.aAfter]);
    const edges = [
      second,
      ...run(a.edges, seam.aAfter, seam.aBefore, second !== 0, first !== 0),
      first,
      ...run(b.edges, seam.bAfter, seam.bBefore, first !== 0, second !== 0),
    ].filter((edge) => edge !== 0);
    // The bridges of a merge that is refused stay, with the users that they have gained.
    if (edges.length > this.rules.mostMergedEdges) return null;
    for (const edge of edges) if (edge !== first && edge !== second) users[Math.abs(edge)]++;
    for (const edge of a.edges.concat(b.edges)) users[Math.abs(edge)]--;
    return { edges, plane: a.plane, material: a.material, primitive: a.primitive, stamp: 0 };
  }

  /** The whole takes the place of the first of its parts in each list. It is not placed afresh. */
  private replace(a: number, b: number, polygon: Polygon): number {
    const { tree, links, nodeOf } = this;
    const { all, boxes, held } = tree.polygons;
    const whole = tree.polygons.add(polygon, widen(boundsAt(boxes.data, a), boundsAt(boxes.data, b)));
    all[a].stamp = all[b].stamp = GONE;
    this.enrol(whole);
    const parts = [...links.linksOf(a), ...links.linksOf(b)].map((at) => links.item(at));
    for (const [i, link] of parts.sort((p, q) => nodeOf[p] - nodeOf[q] || q - p).entries()) {
      const isFirst = i === 0 || nodeOf[parts[i - 1]] !== nodeOf[link];
      held.replace(link, isFirst ? whole : GONE);
      if (isFirst) links.add(whole, link);
    }
    return whole;
  }
}

/** After a merge the engine begins the node's list again, where the whole is the first that has not had its turn. */
function mergeIn(node: number, { all, held }: Items<Polygon>, merger: Merger): void {
  for (let link = held.first(node); link !== END; link = held.next(link)) {
    for (let polygon = held.item(link); polygon !== GONE && all[polygon].stamp !== HAD_TURN; ) {
      all[polygon].stamp = HAD_TURN;
      polygon = merger.mergeWithFirstFit(polygon);
    }
  }
}

function dropGone(node: number, held: Chains): void {
  for (let before = END, link = held.first(node); link !== END; link = held.next(link)) {
    if (held.item(link) === GONE) held.remove(node, link, before);
    else before = link;
  }
}

export function mergePolygons(tree: Tree, welder: Welder, rules: BuildRules): void {
  const merger = new Merger(tree, welder, rules);
  const nodes = tree.nodes('low');
  for (const node of nodes) mergeIn(node, tree.polygons, merger);
  for (const node of nodes) dropGone(node, tree.polygons.held);
}
