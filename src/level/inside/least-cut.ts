/** The cheapest way to cut a graph between a source and a sink, by Dinic's algorithm. */

/** Less capacity than this counts as none. */
const SPENT = 1e-6;

export class FlowGraph {
  private readonly first: Int32Array;
  /** Edges come in pairs, so that edge e ^ 1 runs the other way. */
  private readonly next: number[] = [];
  private readonly target: number[] = [];
  private readonly capacity: number[] = [];

  constructor(nodes: number) {
    this.first = new Int32Array(nodes).fill(-1);
  }

  join(a: number, b: number, capacity: number): void {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      this.next.push(this.first[from]);
      this.first[from] = this.target.push(to) - 1;
      this.capacity.push(capacity);
    }
  }

  /** For each node, 1 if it is on the source's side. Of equally cheap cuts this is the one nearest to the sink. */
  cut(source: number, sink: number): Uint8Array {
    for (;;) {
      const steps = this.stepsTo(sink);
      if (steps[source] < 0) return Uint8Array.from(steps, (count) => Number(count < 0));
      this.saturate(source, sink, steps);
    }
  }

  /** The fewest edges with capacity left from each node to the sink, or -1. */
  private stepsTo(sink: number): Int32Array {
    const { first, next, target, capacity } = this;
    const steps = new Int32Array(first.length).fill(-1);
    steps[sink] = 0;
    const queue = [sink];
    for (const node of queue) {
      for (let edge = first[node]; edge >= 0; edge = next[edge]) {
        if (steps[target[edge]] >= 0 || capacity[edge ^ 1] <= SPENT) continue;
        steps[target[edge]] = steps[node] + 1;
        queue.push(target[edge]);
      }
    }
    return steps;
  }

  /** Sends flow along shortest paths until none is left. */
  private saturate(source: number, sink: number, steps: Int32Array): void {
    const { next, target, capacity } = this;
    const untried = this.first.slice();
    const path: number[] = [];
    for (let node = source; untried[source] >= 0; node = path.length > 0 ? target[path[path.length - 1]] : source) {
      const edge = untried[node];
      if (node === sink) {
        const flow = path.reduce((least, one) => Math.min(least, capacity[one]), Infinity);
        for (const one of path.splice(0)) {
          capacity[one] -= flow;
          capacity[one ^ 1] += flow;
        }
      } else if (edge < 0) {
        steps[node] = -2;
        path.pop();
      } else if (capacity[edge] > SPENT && steps[target[edge]] === steps[node] - 1) path.push(edge);
      else untried[node] = next[edge];
    }
  }
}
