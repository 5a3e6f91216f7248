/** .proc files, of which the builder needs only the tree that tells solid from open space. */
import { List } from '../model/list.ts';
import { CLOSE_BRACE, END, OPEN_BRACE, Scanner } from './scanner.ts';
import { checkSize } from './text.ts';

/** The child that stands for solid, and for all that is outside the level. A negative one is open space. */
export const SOLID_CHILD = 0;

export interface ProcTree {
  /** nx, ny, nz and d of each node. */
  planes: Float32Array;
  /** The front and the back child of each. */
  children: Int32Array;
}

const SKIPPED = ['model', 'shadowModel', 'interAreaPortals'];

/** Null where the engine does as if there were no file: for another header, or no nodes. */
export function parseProc(file: string, bytes: Uint8Array): ProcTree | null {
  checkSize(file, bytes.length);
  const text = new Scanner(file, bytes);
  if (!text.takeWord('mapProcFile003')) return null;
  while (text.peek() !== END) {
    if (text.takeWord('nodes')) return readNodes(text);
    if (!SKIPPED.some((word) => text.takeWord(word))) text.unexpected(`"${SKIPPED.join('", "')}" or "nodes"`);
    text.expect(OPEN_BRACE, 'before a block');
    text.skipBlock('"}" at the end of a block');
  }
  return null;
}

function readNodes(text: Scanner): ProcTree | null {
  text.expect(OPEN_BRACE, 'after "nodes"');
  const count = text.integerIn(0, 2 ** 31 - 1, 'the count of nodes');
  const [planes, children] = [new List<Float32Array>(Float32Array), new List<Int32Array>(Int32Array)];
  for (let node = 0; node < count; node++) {
    const at = planes.extend(4);
    text.vector(planes.data, at, 4, `the plane of node ${node} of ${count}`);
    for (let side = 0; side < 2; side++) {
      const child = text.integer("a node's child");
      // Children come after their parent, which rules out a loop.
      if (child > SOLID_CHILD && (child <= node || child >= count)) {
        text.fail(`expected a child after node ${node} and below ${count}, found ${child}`);
      }
      children.push(child);
    }
  }
  text.expect(CLOSE_BRACE, `after the ${count} nodes`);
  return count > 0 ? { planes: planes.copy(), children: children.copy() } : null;
}
