/** What the polygon and the brush layer share: one set of buffers, drawn in a fixed number of passes. */

import {
  BufferAttribute,
  type DataTexture,
  FrontSide,
  Group,
  LineSegments,
  Mesh,
  ShaderMaterial,
  type Side,
} from 'three';
import type { Placement } from '../level/level.ts';
import { IDENTITY } from '../model/angles.ts';
import { type Bounds, padded } from '../model/bounds.ts';
import type { Pose } from '../model/vector.ts';
import { COLOUR_MODES, type ColourMode, type Rgb } from './palette.ts';
import {
  type Face,
  INDEX_LISTS,
  type IndexList,
  markHidden,
  type SolidBuffers,
  type Solids,
  TABLE_WIDTH,
} from './solid-buffers.ts';
import { geometryOf, instanceGeometry, tableOf, tableOver, tableSpace, worldAttributes } from './solid-geometry.ts';
import { FRAGMENT_SHADER, VERTEX_SHADER } from './solid-shader.ts';

export const HIDDEN = 0;
export const CLEAR = 0.5;
export const SHOWN = 1;
export type Presence = typeof HIDDEN | typeof CLEAR | typeof SHOWN;

export interface PlacementLook {
  placement: Pose & Pick<Placement, 'index' | 'modelIndex'> & { bounds: ArrayLike<number> };
  presence: Presence;
  /** A colour, and the share that it has in the faces' own. */
  tint: [...Rgb, number];
}

export interface SolidLook {
  /** By material or contents text. */
  classes: { colour: Rgb; presence: Presence }[];
  placements: PlacementLook[];
  colourMode: ColourMode;
  /** Nothing outside it is drawn. */
  section: Bounds;
  showsShell: boolean;
  showsGrid: boolean;
  /** Greys the layer, so that what is drawn over it stands out. */
  isDimmed: boolean;
}

export interface Pass {
  index: IndexList;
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

const NO_CORNERS = new Uint32Array(TABLE_WIDTH);
/** A tint, three rows of the pose, and the presence. */
const PLACEMENT_SIZE = 20;

const table = () => ({ value: tableOf([]) });
const cornerTable = () => ({ value: tableOver(NO_CORNERS) });

function placementTable(looks: PlacementLook[]): DataTexture {
  const rows = tableSpace(PLACEMENT_SIZE * looks.length);
  for (let i = 0, at = 0; i < looks.length; i++, at += PLACEMENT_SIZE) {
    const { placement, presence, tint } = looks[i];
    const axis = placement.axis ?? IDENTITY;
    for (let k = 0; k < 4; k++) rows[at + k] = tint[k];
    for (let row = 0; row < 3; row++) {
      for (let k = 0; k < 3; k++) rows[at + 4 + 4 * row + k] = axis[3 * row + k];
      rows[at + 7 + 4 * row] = placement.origin[row];
    }
    rows[at + 16] = presence;
  }
  return tableOver(rows);
}

function replace(uniform: { value: DataTexture }, texture: DataTexture): void {
  uniform.value.dispose();
  uniform.value = texture;
}

export class SolidLayer {
  readonly group = new Group();
  solids: Solids | null = null;
  look: SolidLook | null = null;
  private readonly passes: { index: IndexList; world: Mesh | LineSegments; instances: Mesh | LineSegments }[] = [];
  private readonly corners = { triangles: cornerTable(), outlines: cornerTable(), internalEdges: cornerTable() };
  private readonly uniforms = {
    classes: table(),
    placements: table(),
    vertices: table(),
    colourMode: { value: 0 },
    sectionLow: { value: [0, 0, 0] },
    sectionHigh: { value: [0, 0, 0] },
    showsShell: { value: false },
    showsGrid: { value: false },
    dim: { value: 0 },
    variety: { value: 0 },
    clearAlpha: { value: 0 },
  };

  /** With `shadesEach`, every element has a shade of its own. */
  constructor(clearAlpha: number, shadesEach = false) {
    this.uniforms.clearAlpha.value = clearAlpha;
    this.uniforms.variety.value = Number(shadesEach);
  }

  /** `models` has the model of each placement. Nothing can be picked until there is a look for them. */
  setSolids(solids: Solids | null, models: number[]): void {
    if (solids?.world !== this.solids?.world) this.setWorld(solids?.world);
    this.solids = solids;
    this.look = null;
    const others = solids?.others;
    replace(this.uniforms.vertices, others ? tableOver(others.vertices) : tableOf([]));
    for (const list of INDEX_LISTS) {
      replace(this.corners[list], tableOver(others?.[list] ?? NO_CORNERS));
      const geometry = others ? instanceGeometry(others, list, models) : geometryOf(null);
      for (const { instances } of this.passes.filter(({ index }) => index === list)) {
        instances.geometry.dispose();
        instances.geometry = geometry;
        instances.visible = Boolean(others?.[list].length);
      }
    }
  }

  /** Puts some of the world's elements out of the way, and brings back all others. */
  setHidden(hidden: Uint8Array | null): void {
    if (!this.solids || !markHidden(this.solids.world, hidden)) return;
    const attribute = this.passes[0].world.geometry.getAttribute('position');
    attribute.needsUpdate = true;
  }

  private setWorld(buffers: SolidBuffers | undefined): void {
    const attributes = buffers && worldAttributes(buffers);
    for (const list of INDEX_LISTS) {
      const geometry = geometryOf(attributes ?? null).setIndex(buffers ? new BufferAttribute(buffers[list], 1) : null);
      for (const { world } of this.passes.filter(({ index }) => index === list)) {
        world.geometry.dispose();
        world.geometry = geometry;
      }
    }
  }

  /** Whether a face is drawn, the section aside. */
  presenceOf(placement: number, face: Pick<Face, 'class' | 'cost'>): Presence {
    const { look } = this;
    if (!look || !this.group.visible || (face.cost < 0 && !look.showsShell)) return HIDDEN;
    return Math.min(look.classes[face.class].presence, look.placements[placement].presence) as Presence;
  }

  setLook(look: SolidLook, isShown: boolean): void {
    const { uniforms } = this;
    this.group.visible = isShown;
    if (look.placements !== this.look?.placements) replace(uniforms.placements, placementTable(look.placements));
    this.look = look;
    replace(uniforms.classes, tableOf(look.classes.flatMap(({ colour, presence }) => [...colour, presence])));
    const section = padded(look.section, CUT_SLACK).map((x) => Math.max(-3e38, Math.min(x, 3e38)));
    uniforms.colourMode.value = COLOUR_MODES.indexOf(look.colourMode);
    uniforms.sectionLow.value = section.slice(0, 3);
    uniforms.sectionHigh.value = section.slice(3);
    uniforms.showsShell.value = look.showsShell;
    uniforms.showsGrid.value = look.showsGrid;
    uniforms.dim.value = look.isDimmed ? 0.85 : 0;
  }

  addPass(pass: Pass): Group {
    const { index } = pass;
    const isLine = index !== 'triangles';
    const own = { drawnClasses: pass.drawnClasses, pull: pass.pull, isLine, tint: pass.tint ?? [0, 0, 0, 1] };
    const [world, instances] = [{}, { INSTANCES: true }].map((defines) => {
      const material = new ShaderMaterial({
        vertexShader: VERTEX_SHADER,
        fragmentShader: FRAGMENT_SHADER,
        defines: { ...defines, ...(!pass.isBlended && !pass.tint && { SURFACES: true }) },
        uniforms: {
          ...this.uniforms,
          corners: this.corners[index],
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
      return Object.assign(object, { frustumCulled: false, renderOrder: this.passes.length });
    });
    this.passes.push({ index, world, instances });
    const both = new Group().add(world, instances);
    this.group.add(both);
    return both;
  }
}
