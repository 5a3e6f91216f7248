import type { Comparison } from '../../analysis/compare/compare.ts';
import type { Finding } from '../../analysis/findings/finding.ts';
import type { Element, Level } from '../../level/level.ts';
import type { Opened } from '../../level/open-level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import type { LevelBuffers, SolidBuffers } from '../../render/level-buffers.ts';
import type { ViewState } from './view-state.ts';

export interface Loaded {
  level: Level;
  buffers: LevelBuffers;
  choices: Opened['choices'];
  milliseconds: number;
}

export interface WalkReport {
  position: Vec3;
  speed: number;
  stance: string;
  underfoot: string;
  blockedBy: string;
  stuckIn: string;
}

/** What the page knows beyond the view, and no link holds. */
export interface Session {
  loaded: Loaded | null;
  /** What is being opened, and how far it has got. */
  progress: { text: string; fraction: number | null } | null;
  error: string | null;
  notes: string[];
  /** A link's view that waits for its file to be dropped. */
  wanted: ViewState | null;
  brushBuffers: SolidBuffers | null;
  findings: Finding[] | null;
  /** The version of the open file that a newer one replaced. */
  previous: Level | null;
  /** The version that the open file is compared with. */
  rival: Level | null;
  comparison: Comparison | null;
  /** What a row of a panel has lit up. */
  lit: { key: string; elements: Element[] } | null;
  tool: 'probe' | 'select' | 'measure';
  /** While a handle is dragged, the scene and the answer follow it; the address and the finer details wait for the release. */
  isDragging: boolean;
  /** Null unless walking. */
  walk: WalkReport | null;
  blocker: Element | null;
  /** The player's path, after a fall out of the map. */
  trail: Vec3[];
}

export const EMPTY_SESSION: Session = {
  loaded: null,
  progress: null,
  error: null,
  notes: [],
  wanted: null,
  brushBuffers: null,
  findings: null,
  previous: null,
  rival: null,
  comparison: null,
  lit: null,
  tool: 'probe',
  isDragging: false,
  walk: null,
  blocker: null,
  trail: [],
};
