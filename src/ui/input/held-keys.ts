import { isTyping } from '../dom.ts';

/** The keys that are down, by their place on the keyboard, so that WASD is the same on every layout. */
const held = new Set<string>();

window.addEventListener('keydown', (event) => {
  if (!isTyping(event) && !event.metaKey && !event.ctrlKey && !event.altKey) held.add(event.code);
});
// In the capture phase, since lil-gui stops key events.
window.addEventListener('keyup', (event) => held.delete(event.code), true);
window.addEventListener('blur', () => held.clear());

export const isHeld = (code: string): boolean => held.has(code);

export const isShiftHeld = (): boolean => isHeld('ShiftLeft') || isHeld('ShiftRight');

/** 1, -1 or 0 from a pair of opposite keys. */
export const heldAxis = (positive: string, negative: string): number =>
  Number(isHeld(positive)) - Number(isHeld(negative));

/** Calls `step` each frame with the seconds since the last, until it returns false. */
export function eachFrame(step: (seconds: number) => boolean): void {
  let last = performance.now();
  const frame = () => {
    const now = performance.now();
    // A tab that was hidden does not catch up.
    const seconds = Math.min((now - last) / 1000, 0.25);
    last = now;
    if (step(seconds)) requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}
