/** What The Dark Mod's player keeps between ticks, and that game's arithmetic. */
import { STILL } from '../../formats/walk-line.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { mul } from '../../model/float32.ts';
import { dot32, norm32, TRUE_ROOTS, unit32 } from '../../model/vector32.ts';
import { PlayerState, raised } from '../player-state.ts';
import { viewFinder, type Wish } from '../steering.ts';
import type { Hit } from '../surroundings.ts';

export const unit = (v: Vec3): Vec3 => unit32(v, TRUE_ROOTS);

/** The game has two lengths, which differ in the last bit. */
export const length = (v: Vec3): number => norm32(v, TRUE_ROOTS);
export const size = (v: Vec3): number => mul(dot32(v, v), TRUE_ROOTS.inverse(dot32(v, v)));

export const viewOf = viewFinder(TRUE_ROOTS);

export const EYE = { standing: 68, crouched: 34 };

const BEFORE_THE_FIRST_TICK: Wish = { input: STILL, view: viewOf(STILL), speed: 0 };

export type Phase = 'hang' | 'pull' | 'shift' | 'push' | 'fastPull' | 'fastPush' | 'cancel';

/** A climb onto a ledge. Its points are in the frame of what is climbed. It is replaced, and never changed. */
export interface Mantle {
  phase: Phase;
  /** The milliseconds that are left of the phase. */
  left: number;
  body: Hit['body'];
  /** Where the feet were, where the pull takes them, and the ledge. */
  from: Vec3;
  pulled: Vec3;
  to: Vec3;
  /** In the world: where the player was placed before the last move. */
  before: Vec3;
  /** The height of the feet when the eye last followed a pull. Null once the eye is as low as it goes. */
  eyeFrom: number | null;
}

export class DarkModPlayer extends PlayerState {
  /** Where the game has the player placed. A slide moves `origin` alone. */
  placed = this.origin;
  /** The shape is the low one. This need not follow `isCrouched`. */
  isLow = false;
  eye = EYE.standing;
  /** The keys and the view of the present tick, and until that has begun, of the last. The crouch key is not in its `up`. */
  wish = BEFORE_THE_FIRST_TICK;
  /** The keys that were down in the last tick. */
  wasCrouchDown = false;
  wasCreepDown = false;
  wantsCrouch = false;
  /** A mantle that was cancelled leaves the player crouched until the key has been pressed and let go. */
  staysCrouched = false;
  /** The milliseconds for which jump has been held, and since the last jump. */
  heldFor = 0;
  sinceJump = Infinity;
  /** The ticks since the player let go of a ladder, and since the head went under water. */
  sinceLetGo = Infinity;
  sinceDive = Infinity;
  /** The seconds into a swimming stroke. */
  stroke = 0;
  /** On a ladder: sliding down it, still reaching for it, and whether any has ever been gripped. */
  isSliding = false;
  isReaching = false;
  hasGripped = false;
  grip = this.origin;
  mayMantle = true;
  mantle: Mantle | null = null;
  hasJustMantled = false;
  refusal: PlayerState['refusedLedge'] = null;

  override get mantling(): Phase | null {
    return this.mantle?.phase ?? null;
  }

  override get refusedLedge(): PlayerState['refusedLedge'] {
    return this.refusal;
  }

  get eyePoint(): Vec3 {
    return raised(this.placed, this.eye);
  }

  placeAt(point: Vec3): void {
    this.origin = this.placed = point;
  }
}
