/** Reads the bytes from `start` up to `end`. */
export type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

interface Run {
  start: number;
  end: number;
  bytes: Promise<Uint8Array>;
}

const LONGEST_RUN = 2 ** 22;

/** Ranges that are asked for at one moment, and that touch, become one read. No byte between two is ever read. */
export function readTogether(read: ReadRange): ReadRange {
  const waiting = new Set<Run>();
  return async (start, end) => {
    const isJoined = (run: Run) =>
      run.start <= end && start <= run.end && Math.max(end, run.end) - Math.min(start, run.start) <= LONGEST_RUN;
    const run: Run = [...waiting].find(isJoined) ?? {
      start,
      end,
      bytes: Promise.resolve().then(() => {
        waiting.delete(run);
        return read(run.start, run.end);
      }),
    };
    waiting.add(run);
    run.start = Math.min(start, run.start);
    run.end = Math.max(end, run.end);
    return (await run.bytes).subarray(start - run.start, end - run.start);
  };
}
