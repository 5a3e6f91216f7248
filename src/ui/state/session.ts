import type { SweepApi } from '../../../workers/sweep.ts';
import type { Comparison } from '../../analysis/compare/compare.ts';
import type { runProbe } from '../../analysis/explain/probe.ts';
import type { SealingSummary } from '../../analysis/explain/sealing-summary.ts';
import type { SweepResult } from '../../analysis/explain/sweep-result.ts';
import type { Finding } from '../../analysis/findings/finding.ts';
import type { Report } from '../../analysis/report/report.ts';
import type { Source } from '../../files/source.ts';
import type { Hull, HullRequest } from '../../level/hull-export.ts';
import type { Inside } from '../../level/inside/inside-map.ts';
import type { Element, Level } from '../../level/level.ts';
import type { LevelKind } from '../../load/list-levels.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import type { Pose } from '../../model/vector.ts';
import type { record } from '../../player/recording.ts';
import type { CameraPose } from '../../render/camera.ts';
import type { LevelBuffers } from '../../render/level-buffers.ts';
import type { Preview } from '../../render/preview.ts';
import type { Solids } from '../../render/solid-buffers.ts';
import type { Shape } from '../../trace/shape.ts';
import type { Recent } from '../sources/recent.ts';
import type { Claim } from './link.ts';
import type { Origin, ViewState } from './view-state.ts';

/** A level with copies of its files, from which it can be loaded again after a save has overwritten them. */
export interface Version {
  level: Level;
  copies: Source[];
}

export interface Loaded extends Version {
  buffers: LevelBuffers;
  /** Every file that could be opened, the likeliest first. */
  choices: { path: string; size: number; kind: LevelKind; isGiven: boolean }[];
  milliseconds: number;
  /** Set if the level came in a report. */
  report?: Omit<Report, 'level' | 'view'> & { view: ViewState };
}

/** A message, and perhaps a button for it. */
export type Hint = [text: string, action?: string, run?: () => void];

export interface WalkReport {
  position: Vec3;
  speed: number;
  stance: string;
  underfoot: string;
  /** Why the player is held back, and what the last hard landing did. */
  stop: string;
  landing: string;
  /** Says so if we chose where the walk began. */
  remark: string;
}

/** What is about to be saved as a hull. */
export interface Exporting extends HullRequest {
  /** Where the hull's own space lies in the level. */
  pose: Pose;
  /** The next click in the view sets the origin. */
  awaitsOrigin?: boolean;
}

export interface SweepState {
  /** In the batches in which they came: x, y, z and the way of each. */
  places: Float32Array[];
  state: 'running' | 'cancelled' | 'done';
  /** Null until it has ended. */
  findings: Finding[] | null;
  remarks: Omit<SweepResult, 'findings'> | null;
  /** Against the sweep before: the places that are new, and those that are gone. */
  change: { gained: Vec3[]; lost: Vec3[] } | null;
  /** To "can the player get here?" */
  answer: string;
  /** Stops it, and keeps what it has found. */
  cancel(): void;
  wayTo(point: Vec3): Promise<ReturnType<SweepApi['wayTo']>>;
}

/** The state that is not saved in links, such as the loaded level, progress and messages. */
export interface Session {
  /** They come with the panels. Until then there is no answer and no recording. */
  engine: { runProbe: typeof runProbe; record: typeof record; claim(): Claim | null } | null;
  loaded: Loaded | null;
  /** The world of the level that is being opened, drawn in place of all else. It has the view that it will open with. */
  preview: (Preview & { view: ViewState; before: Pick<ViewState, 'camera' | 'top'>; camera: CameraPose | null }) | null;
  /** What is being opened, and how far it has got. */
  progress: { text: string; fraction: number | null } | null;
  error: string | null;
  /** Messages that stay until they are dismissed, and one that goes by itself. */
  notes: string[];
  flash: Hint | null;
  /** Whether the command that serves the files still answers. Null where none does. */
  following: 'on' | 'stopped' | null;
  recent: Recent[];
  dialog: 'report' | 'public address' | null;
  /** The number of the example whose caption is shown. */
  tour: number | null;
  /** What the last link says of the sender's files and answers, and the view that it says so of. */
  sent: (Claim & { view: ViewState }) | null;
  /** A link's view that waits for its file to be dropped. */
  wanted: ViewState | null;
  /** What a worker finds after the first picture. Null until then; `inside` is also null for a hull. */
  survey: { inside: Inside | null; sealing: SealingSummary | null } | null;
  /** By polygon of the world: 1 if it is out of the way. After a save, that of the version before stands in. */
  hidden: Uint8Array | null;
  /** The camera that we chose for the level. It is ours to improve only for as long as the view still has it. */
  ownCamera: CameraPose | null;
  /** The region of the inside that was last stepped to. */
  region: number;
  /** A point file that was dropped. */
  line: { name: string; points: Vec3[] } | null;
  brushBuffers: Solids | null;
  findings: Finding[] | null;
  /** The version of the open file that a newer one replaced. */
  previous: (Version & { origin: Origin }) | null;
  /** The labels of the game folders and archives that lie under whatever is opened. */
  bases: string[];
  /** The game folder of the last visit, if the browser has kept it. */
  keptBase: { name: string; add(): void } | null;
  /** The probe's shape, where it comes from a file. */
  hull: Shape | null;
  exporting: Exporting | null;
  /** The hull as it would be saved, or why there is none. */
  exported: Hull | string | null;
  sweep: SweepState | null;
  /** While a recording plays: the frame, with the part of a tick that has passed since. */
  playhead: number | null;
  hovered: Element[];
  /** Where the selection was clicked. A merged polygon has several sources, and this tells which. */
  clicked: Vec3 | null;
  /** The version that the open file is compared with. */
  baseline: Level | null;
  comparison: Comparison | null;
  /** What a row of a panel has lit up. */
  lit: { key: string; elements: Element[] } | null;
  tool: 'probe' | 'select' | 'measure' | 'reach' | 'start';
  /** While a handle is dragged, the scene and the answer follow it; the address and the finer details wait for the release. */
  isDragging: boolean;
  /** Null unless walking. */
  walk: WalkReport | null;
  blocker: Element | null;
}

export const EMPTY_SESSION: Session = {
  engine: null,
  loaded: null,
  preview: null,
  progress: null,
  error: null,
  notes: [],
  flash: null,
  following: null,
  recent: [],
  dialog: null,
  tour: null,
  sent: null,
  wanted: null,
  survey: null,
  hidden: null,
  ownCamera: null,
  region: 0,
  line: null,
  brushBuffers: null,
  findings: null,
  previous: null,
  baseline: null,
  comparison: null,
  lit: null,
  tool: 'probe',
  isDragging: false,
  walk: null,
  blocker: null,
  bases: [],
  keptBase: null,
  hull: null,
  exporting: null,
  exported: null,
  sweep: null,
  playhead: null,
  hovered: [],
  clicked: null,
};
