/**
 * What became of a polygon or brush. From NOT_REACHED on they are ordered by how close it came: a shape meets a
 * polygon with many features, and the closest of their outcomes stands for all.
 */
export const NOT_IN_MASK = 0;
export const OUT_OF_BOUNDS = 1;
export const FACING_AWAY = 2;
export const OFF_THE_PATH = 3;
export const NOT_TOUCHING = 4;
export const NOT_REACHED = 5;
export const STARTS_BEHIND = 6;
export const OUTSIDE_OUTLINE = 7;
export const INTERNAL_EDGE = 8;
export const WOUND_WRONG = 9;
export const LATER = 10;
export const HIT = 11;

export type Outcome = number;

export type Step =
  | { kind: 'node'; node: number }
  | { kind: 'polygon' | 'brush'; node: number; index: number; outcome: Outcome; fraction: number };

/** Collects the steps of a query as the query itself takes them. Without one, nothing is recorded. */
export class TraceLog {
  readonly steps: Step[] = [];
  /** If set, the query leaves the tree alone and meets just this polygon: what would it have done? */
  readonly onlyPolygon: number | undefined;
  private node = 0;

  constructor(onlyPolygon?: number) {
    this.onlyPolygon = onlyPolygon;
  }

  enter(node: number): void {
    this.node = node;
    this.steps.push({ kind: 'node', node });
  }

  meet(kind: 'polygon' | 'brush', index: number, outcome: Outcome, fraction: number): void {
    this.steps.push({ kind, node: this.node, index, outcome, fraction });
  }
}
