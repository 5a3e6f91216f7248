import { PlayerState } from '../player-state.ts';
import type { SlideStyle } from '../slide.ts';

export class Doom3Player extends PlayerState {
  /** In a jump out of water. */
  isLeaping = false;
}

/** The two parts of Doom 3's moves that a game which is built on them replaces. */
export interface Physics<P extends Doom3Player> {
  applyFriction(player: P): void;
  slideStyle: SlideStyle<P>;
}
