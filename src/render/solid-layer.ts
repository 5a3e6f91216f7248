/** What the polygon and the brush layer share: one set of buffers, drawn in a fixed number of passes. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  FrontSide,
  Group,
  LineSegments,
  Mesh,
  ShaderMaterial,
  type Side,
  Sphere,
} from 'three';
import { SHELL, type SolidBuffers, TAG } from './level-buffers.ts';
import { COLOUR_MODES, type ColourMode, type Rgb } from './palette.ts';
import { FRAGMENT_SHADER, LOOKUP_WIDTH, VERTEX_SHADER } from './solid-shader.ts';

export const HIDDEN = 0;
export const CLEAR = 128;
export const SHOWN = 255;
export type Presence = typeof HIDDEN | typeof CLEAR | typeof SHOWN;

export interface SolidLook {
  /** By material or contents text. */
  classes: { colour: Rgb; presence: Presence }[];
  placements: Presence[];
  colourMode: ColourMode;
  /** Nothing above this height is drawn. */
  cut: number;
  showsShell: boolean;
  /** Greys the layer, so that what is drawn over it stands out. */
  isDimmed: boolean;
}

export interface Pass {
  /** Which of the buffers' index lists it draws; none for lines with vertices of their own. */
  index?: 'triangles' | 'outlines' | 'internalEdges';
  drawnClasses: number;
  /** The share of its distance by which it is moved toward the eye. */
  pull: number;
  isBlended: boolean;
  side?: Side;
  /** For lines, their colour. For faces, one colour in place of their own if its alpha is under 1. */
  tint?: [...Rgb, number];
}

/** Interpolation rounds, and a floor right at the cut must not flicker. */
export const CUT_SLACK = 0.01;

function lookupTexture(rows: number, fill: (texel: Uint8Array, row: number) => void): DataTexture {
  const height = Math.max(1, Math.ceil(rows / LOOKUP_WIDTH));
  const data = new Uint8Array(4 * LOOKUP_WIDTH * height);
  for (let row = 0; row < rows; row++) fill(data.subarray(4 * row), row);
  const texture = new DataTexture(data, LOOKUP_WIDTH, height);
  texture.needsUpdate = true;
  return texture;
}

export class SolidLayer {
  readonly group = new Group();
  buffers: SolidBuffers | null = null;
  look: SolidLook | null = null;
  private readonly passes = new Map<Mesh | LineSegments, Pass>();
  private readonly uniforms = {
    classes: { value: new DataTexture() },
    placements: { value: new DataTexture() },
    colourMode: { value: 0 },
    cut: { value: 0 },
    showsShell: { value: false },
    dim: { value: 0 },
    clearAlpha: { value: 0 },
  };

  constructor(clearAlpha: number) {
    this.uniforms.clearAlpha.value = clearAlpha;
  }

  setBuffers(buffers: SolidBuffers | null): void {
    this.buffers = buffers;
    const attributes = buffers && attributesOf(buffers);
    for (const [object, { index }] of this.passes) {
      object.geometry.dispose();
      object.geometry = geometryOf(index ? attributes : null);
      if (index && buffers) object.geometry.setIndex(new BufferAttribute(buffers[index], 1));
    }
  }

  /** Whether the face of a vertex is drawn, the height cut aside. */
  presenceOf(vertex: number): Presence {
    const { buffers, look } = this;
    if (!buffers || !look || !this.group.visible) return HIDDEN;
    const tag = 4 * vertex;
    if (buffers.tags[tag + TAG.cost] === SHELL && !look.showsShell) return HIDDEN;
    const ofClass = look.classes[buffers.tags[tag + TAG.class]].presence;
    return Math.min(ofClass, look.placements[buffers.tags[tag + TAG.placement]]) as Presence;
  }

  protected setLook(look: SolidLook): void {
    const { uniforms } = this;
    this.look = look;
    uniforms.classes.value.dispose();
    uniforms.classes.value = lookupTexture(look.classes.length, (texel, row) => {
      const { colour, presence } = look.classes[row];
      texel.set([...colour.map((x) => Math.round(255 * x)), presence]);
    });
    uniforms.placements.value.dispose();
    uniforms.placements.value = lookupTexture(look.placements.length, (texel, row) => {
      texel[3] = look.placements[row];
    });
    uniforms.colourMode.value = COLOUR_MODES.indexOf(look.colourMode);
    uniforms.cut.value = Math.min(look.cut + CUT_SLACK, 3e38);
    uniforms.showsShell.value = look.showsShell;
    uniforms.dim.value = look.isDimmed ? 0.85 : 0;
  }

  protected addPass(pass: Pass): Mesh | LineSegments {
    const isLine = pass.index !== 'triangles';
    const own = { drawnClasses: pass.drawnClasses, pull: pass.pull, isLine, tint: pass.tint ?? [0, 0, 0, 1] };
    const material = new ShaderMaterial({
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: {
        ...this.uniforms,
        ...Object.fromEntries(Object.entries(own).map(([key, value]) => [key, { value }])),
      },
      side: pass.side ?? FrontSide,
      forceSinglePass: true,
      transparent: pass.isBlended,
      depthWrite: !pass.isBlended,
      // Pushes faces back by their slope, so that their own outlines show at grazing angles too.
      polygonOffset: !pass.isBlended,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 2,
    });
    const object = isLine ? new LineSegments(geometryOf(null), material) : new Mesh(geometryOf(null), material);
    object.frustumCulled = false;
    object.renderOrder = this.passes.size;
    this.passes.set(object, pass);
    this.group.add(object);
    return object;
  }
}

type Attributes = Record<string, BufferAttribute>;

export function attributesOf({
  positions,
  normals,
  tags,
}: Pick<SolidBuffers, 'positions' | 'normals' | 'tags'>): Attributes {
  return {
    position: new BufferAttribute(positions, 3),
    normal: new BufferAttribute(normals, 3),
    tag: new BufferAttribute(tags, 4),
  };
}

export function geometryOf(attributes: Attributes | null): BufferGeometry {
  const geometry = new BufferGeometry();
  for (const [name, attribute] of Object.entries(attributes ?? {})) geometry.setAttribute(name, attribute);
  // Nothing is culled or sorted by it, and three.js would otherwise go through every vertex to make one.
  geometry.boundingSphere = new Sphere();
  return geometry;
}
