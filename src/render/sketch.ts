/** Faces, thick lines and dots that are drawn anew at each change, in a fixed number of draw calls. */

import {
  BufferAttribute,
  type BufferGeometry,
  DoubleSide,
  GreaterDepth,
  Group,
  Mesh,
  MeshBasicMaterial,
  Points,
  PointsMaterial,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { type Bounds, boxCorners } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { List } from '../model/list.ts';
import { type Pose, toWorld } from '../model/vector.ts';
import type { Rgb } from './palette.ts';
import { geometryOf } from './solid-geometry.ts';

type Point = ArrayLike<number>;

interface Strokes {
  positions: List<Float32Array>;
  colours: List<Float32Array>;
}

const noStrokes = (): Strokes => ({
  positions: new List<Float32Array>(Float32Array),
  colours: new List<Float32Array>(Float32Array),
});

function addVertex({ positions, colours }: Strokes, point: Point, colour: Rgb): void {
  const [at, tint] = [positions.extend(3), colours.extend(3)];
  for (let k = 0; k < 3; k++) {
    positions.data[at + k] = point[k];
    colours.data[tint + k] = colour[k];
  }
}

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
  readonly faces = noStrokes();
  readonly lines = noStrokes();
  readonly dots = noStrokes();

  line(a: Point, b: Point, colour: Rgb): void {
    addVertex(this.lines, a, colour);
    addVertex(this.lines, b, colour);
  }

  path(points: Point[], colour: Rgb): void {
    for (let i = 1; i < points.length; i++) this.line(points[i - 1], points[i], colour);
  }

  dot(at: Point, colour: Rgb): void {
    addVertex(this.dots, at, colour);
  }

  fill(corners: Vec3[], colour: Rgb, alpha: number): void {
    for (let i = 2; i < corners.length; i++) {
      for (let k = 0; k < 3; k++) {
        addVertex(this.faces, corners[k === 0 ? 0 : i - 2 + k], colour);
        this.faces.colours.push(alpha);
      }
    }
  }

  /** Repeats the faces of another pen, moved to each of some points. */
  stamp({ faces: { positions, colours } }: Pen, origins: Point[]): void {
    let at = this.faces.positions.extend(origins.length * positions.length);
    let tint = this.faces.colours.extend(origins.length * colours.length);
    const [{ data }, tints] = [this.faces.positions, colours.view()];
    for (const origin of origins) {
      for (let i = 0; i < positions.length; i++) data[at++] = positions.data[i] + origin[i % 3];
      this.faces.colours.data.set(tints, tint);
      tint += tints.length;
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
    this.write(pen.faces, [this.faces], (size) => plainGeometry(size, 4));
    this.write(pen.dots, [this.dots], (size) => plainGeometry(size, 3));
    this.write(pen.lines, this.lines, lineGeometry);
  }

  /** A dragged probe is drawn anew every frame, so buffers are written over for as long as they suit. */
  private write(
    { positions, colours }: Strokes,
    objects: (Mesh | Points)[],
    create: (vertices: number) => BufferGeometry,
  ): void {
    const vertices = positions.length / 3;
    const room: number = objects[0].geometry.userData.room ?? 0;
    if (vertices > room || room > 4 * Math.max(vertices, LEAST_ROOM)) {
      objects[0].geometry.dispose();
      const larger = Math.max(Math.min(2 * vertices, vertices + MOST_SPARE), LEAST_ROOM);
      const geometry = Object.assign(create(larger), { userData: { room: larger } });
      for (const object of objects) object.geometry = geometry;
    }
    for (const object of objects) object.visible = vertices > 0;
    if (vertices === 0) return;
    const { geometry } = objects[0];
    const isLines = geometry instanceof LineSegmentsGeometry;
    for (const [name, values] of Object.entries(
      isLines ? { instanceStart: positions, instanceColorStart: colours } : { position: positions, color: colours },
    )) {
      const attribute = geometry.getAttribute(name);
      attribute.array.set(values.view());
      attribute.needsUpdate = true;
    }
    if (isLines) geometry.instanceCount = vertices / 2;
    else geometry.setDrawRange(0, vertices);
  }
}

const LEAST_ROOM = 256;
const MOST_SPARE = 4096;

function plainGeometry(vertices: number, channels: number): BufferGeometry {
  const attribute = (size: number) => new BufferAttribute(new Float32Array(size * vertices), size);
  return geometryOf({ position: attribute(3), color: attribute(channels) });
}

function lineGeometry(vertices: number): BufferGeometry {
  return new LineSegmentsGeometry()
    .setPositions(new Float32Array(3 * vertices))
    .setColors(new Float32Array(3 * vertices));
}
