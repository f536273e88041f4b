import { MOST_NUMBERS } from '../../problem';
import { type Pattern, rowCount } from '../pattern';

/** Unknowns that are eliminated together, in one dense matrix. */
export interface Front {
  pivots: number[];
  /** The later unknowns that their elimination touches. */
  readonly border: number[];
  /** The fronts whose remainders add into this one. */
  children: Front[];
}

/** An unknown of the graph, with those that have the same neighbours. */
class Node {
  /** How many unknowns it stands for: 0 once it is eliminated, or part of another. */
  weight = 1;
  readonly unknowns: number[];
  neighbours: Node[] = [];
  cliques: Clique[] = [];
  degree = 0;
  score = -1;
  /** The last pivot that it was a neighbour of. */
  mark = -1;
  hash = 0;

  constructor(readonly index: number) {
    this.unknowns = [index];
  }
}

/** The nodes that an elimination has joined to each other. */
class Clique {
  absorbed = false;
  /** The weight of its nodes that are no neighbours of the pivot `mark`. */
  outside = 0;
  mark = -1;
  weight = 0;

  constructor(
    readonly front: Front,
    readonly nodes: Node[],
  ) {}
}

/**
 * Orders a symmetric pattern so that its factors stay sparse, and returns the roots of the tree of
 * fronts, or nothing if they would not fit in memory. It works on a quotient graph with the bounds
 * on degrees of P. R. Amestoy, T. A. Davis and I. S. Duff, "An approximate minimum degree ordering
 * algorithm", SIAM Journal on Matrix Analysis and Applications 17 (1996). It picks pivots by the
 * mean fill that they make: E. Rothberg and S. C. Eisenstat, "Node selection strategies for
 * bottom-up sparse matrix ordering", the same journal, 19 (1998).
 */
export function orderFronts(graph: Pattern): Front[] | undefined {
  const { starts, columns } = graph;
  const size = rowCount(graph);
  const nodes = Array.from({ length: size }, (_, i) => new Node(i));
  // A node that meets most others would be visited at every pivot, so it is set aside to come last.
  const hubs = nodes.filter(({ index: i }) => starts[i + 1] - starts[i] > 10 * Math.sqrt(size));
  const last = hubs.map(({ index }) => index);
  for (const hub of hubs) hub.weight = 0;

  const queue = new Queue();
  for (let i = 0; i < size; i++) {
    const node = nodes[i];
    if (node.weight === 0) continue;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const other = nodes[columns[k]];
      if (other !== node && other.weight > 0) node.neighbours.push(other);
    }
    node.degree = node.neighbours.length;
    queue.add(node, 0);
  }

  const roots: Front[] = [];
  let numbers = 0;
  for (let pivot = queue.take(); pivot; pivot = queue.take()) {
    const clique = eliminate(pivot);
    const { pivots, border } = clique.front;
    for (const node of clique.nodes) {
      if (node.weight === 0) continue;
      for (const unknown of node.unknowns) border.push(unknown);
      node.degree = Math.min(node.degree + clique.weight - node.weight, size);
      queue.add(node, clique.weight - node.weight);
    }
    if (border.length === 0) roots.push(clique.front);
    for (const hub of last) border.push(hub);
    numbers += pivots.length * (pivots.length + 2 * border.length);
    if (numbers > MOST_NUMBERS) return undefined;
  }
  return last.length > 0 ? [{ pivots: last, border: [], children: roots }] : roots;
}

/** Joins the neighbours of a pivot into a clique, and leaves in each its degree outside that. */
function eliminate(pivot: Node): Clique {
  const mark = pivot.index;
  const clique = new Clique({ pivots: pivot.unknowns, border: [], children: [] }, []);
  pivot.weight = 0;
  gather(pivot.neighbours, clique, mark);
  for (const other of pivot.cliques) {
    if (other.absorbed) continue;
    gather(other.nodes, clique, mark);
    absorb(other, clique);
  }
  for (const node of clique.nodes) {
    for (const other of node.cliques) {
      if (other.mark !== mark) other.outside = other.weight;
      other.mark = mark;
      other.outside -= node.weight;
    }
  }
  for (const node of clique.nodes) {
    prune(node, clique, mark);
    // With no neighbour outside the clique, it goes with the pivot for nothing.
    if (node.degree === 0) merge(node, pivot);
    else clique.weight += node.weight;
  }
  mergeTwins(clique.nodes);
  return clique;
}

function gather(nodes: Node[], clique: Clique, mark: number): void {
  for (const node of nodes) {
    if (node.weight === 0 || node.mark === mark) continue;
    node.mark = mark;
    clique.nodes.push(node);
  }
}

function absorb(clique: Clique, into: Clique): void {
  clique.absorbed = true;
  into.front.children.push(clique.front);
}

/** Drops what the new clique makes redundant, and sums up the rest. */
function prune(node: Node, clique: Clique, mark: number): void {
  const { cliques, neighbours } = node;
  let degree = 0;
  let hash = 0;
  let kept = 0;
  for (const other of cliques) {
    if (other.outside === 0 && !other.absorbed) absorb(other, clique);
    if (other.absorbed) continue;
    cliques[kept++] = other;
    degree += other.outside;
    hash += other.front.pivots[0];
  }
  cliques[kept++] = clique;
  while (cliques.length > kept) cliques.pop();
  kept = 0;
  for (const other of neighbours) {
    if (other.weight === 0 || other.mark === mark) continue;
    neighbours[kept++] = other;
    degree += other.weight;
    hash += other.index;
  }
  while (neighbours.length > kept) neighbours.pop();
  node.degree = degree;
  node.hash = hash & 0x3fffffff;
}

/** Makes one node of those that have the same cliques and neighbours. */
function mergeTwins(nodes: Node[]): void {
  const seen = new Map<number, Node>();
  for (const node of nodes) {
    if (node.weight === 0) continue;
    const twin = seen.get(node.hash);
    if (twin && same(twin.cliques, node.cliques) && same(twin.neighbours, node.neighbours)) {
      twin.weight += node.weight;
      merge(node, twin);
    } else {
      seen.set(node.hash, node);
    }
  }
}

function same<T>(one: T[], other: T[]): boolean {
  return one.length === other.length && one.every((item) => other.includes(item));
}

function merge(node: Node, into: Node): void {
  for (const unknown of node.unknowns) into.unknowns.push(unknown);
  node.weight = 0;
}

/** Nodes by their score, the latest first among equals. A node's earlier entries are skipped. */
class Queue {
  private readonly buckets: Node[][] = [];
  private least = 0;

  /** @param joined How many of its neighbours are known to be joined already. */
  add(node: Node, joined: number): void {
    const fill = Math.max(node.degree ** 2 - joined ** 2, 0) / node.weight;
    node.score = Math.round(4 * Math.sqrt(fill));
    while (this.buckets.length <= node.score) this.buckets.push([]);
    this.buckets[node.score].push(node);
    this.least = Math.min(this.least, node.score);
  }

  take(): Node | undefined {
    for (; this.least < this.buckets.length; this.least++) {
      const bucket = this.buckets[this.least];
      for (let node = bucket.pop(); node; node = bucket.pop()) {
        if (node.weight > 0 && node.score === this.least) return node;
      }
    }
    return undefined;
  }
}
