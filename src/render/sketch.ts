/** Faces, thick lines and dots that are drawn anew at each change, in a fixed number of draw calls. */
import {
  BufferAttribute,
  DoubleSide,
  GreaterDepth,
  Group,
  Mesh,
  MeshBasicMaterial,
  Points,
  PointsMaterial,
  Sphere,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { type Bounds, boxCorners } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { type Pose, toWorld } from '../model/vector.ts';
import type { Rgb } from './palette.ts';
import { geometryOf } from './solid-layer.ts';

type Point = ArrayLike<number>;

const BOX_SIDES = [
  [0, 1, 3, 2],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 3, 7, 5],
];

/** Collects what a sketch is to show. */
export class Pen {
  readonly faces = { positions: [] as number[], colours: [] as number[] };
  readonly lines = { positions: [] as number[], colours: [] as number[] };
  readonly dots = { positions: [] as number[], colours: [] as number[] };

  line(a: Point, b: Point, colour: Rgb): void {
    this.lines.positions.push(a[0], a[1], a[2], b[0], b[1], b[2]);
    this.lines.colours.push(...colour, ...colour);
  }

  path(points: Point[], colour: Rgb): void {
    for (let i = 1; i < points.length; i++) this.line(points[i - 1], points[i], colour);
  }

  dot(at: Point, colour: Rgb): void {
    this.dots.positions.push(at[0], at[1], at[2]);
    this.dots.colours.push(...colour);
  }

  fill(corners: Vec3[], colour: Rgb, alpha: number): void {
    for (let i = 2; i < corners.length; i++) {
      this.faces.positions.push(...corners[0], ...corners[i - 1], ...corners[i]);
      for (let k = 0; k < 3; k++) this.faces.colours.push(...colour, alpha);
    }
  }

  face(corners: Vec3[], colour: Rgb, alpha: number): void {
    this.path([...corners, corners[0]], colour);
    if (alpha > 0) this.fill(corners, colour, alpha);
  }

  box(pose: Pose, bounds: Bounds, colour: Rgb, alpha: number): void {
    const corners = boxCorners(bounds).map((corner) => toWorld(pose, corner));
    for (const side of BOX_SIDES)
      this.face(
        side.map((i) => corners[i]),
        colour,
        alpha,
      );
  }
}

export interface SketchStyle {
  lineWidth: number;
  /** What becomes of the parts behind the level: they are hidden, their lines are faint, or all is drawn on top. */
  behind: 'hidden' | 'faint' | 'on top';
  order: number;
}

export class Sketch {
  readonly group = new Group();
  private readonly faces: Mesh;
  private readonly lines: LineSegments2[];
  private readonly dots: Points;

  constructor({ lineWidth, behind, order }: SketchStyle) {
    const blended = { vertexColors: true, transparent: true, depthWrite: false };
    const tested = {
      ...blended,
      depthTest: behind !== 'on top',
      polygonOffset: true,
      polygonOffsetFactor: -2,
      polygonOffsetUnits: -64,
    };
    this.faces = new Mesh(
      geometryOf(null),
      new MeshBasicMaterial({ ...tested, side: DoubleSide, forceSinglePass: true }),
    );
    const lineStyles = [{}, ...(behind === 'faint' ? [{ depthFunc: GreaterDepth, opacity: 0.4 }] : [])];
    this.lines = lineStyles.map(
      (style) => new LineSegments2(undefined, new LineMaterial({ ...tested, ...style, linewidth: lineWidth })),
    );
    this.dots = new Points(
      geometryOf(null),
      new PointsMaterial({ ...blended, depthTest: false, size: 9, sizeAttenuation: false }),
    );
    for (const [i, object] of [this.faces, ...this.lines, this.dots].entries()) {
      Object.assign(object, { frustumCulled: false, visible: false, renderOrder: 10 * order + i });
      this.group.add(object);
    }
  }

  draw(paint: (pen: Pen) => void): void {
    const pen = new Pen();
    paint(pen);
    for (const [object, { positions, colours }, channels] of [
      [this.faces, pen.faces, 4],
      [this.dots, pen.dots, 3],
    ] as const) {
      object.geometry.dispose();
      object.geometry = geometryOf({
        position: new BufferAttribute(new Float32Array(positions), 3),
        color: new BufferAttribute(new Float32Array(colours), channels),
      });
      object.visible = positions.length > 0;
    }
    const geometry = new LineSegmentsGeometry().setPositions(pen.lines.positions).setColors(pen.lines.colours);
    geometry.boundingSphere = new Sphere();
    this.lines[0].geometry.dispose();
    for (const line of this.lines) Object.assign(line, { geometry, visible: pen.lines.positions.length > 0 });
  }
}
