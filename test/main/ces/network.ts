/** The network chain-representation of Section 5.1, edge for edge, and a textbook minimum-cost flow. */
import { literal, type Sample } from './support.ts'

interface Arc {
  from: number
  to: number
  room: number
  cost: number
}

/** Undefined if no flow is feasible. `selfLoops` joins x_out to y_in for y ≤ x, as the paper prints it. */
export function minimumFlowCost(sample: Sample, chains: number, selfLoops = false): number | undefined {
  const { labels, atOrBelow, readers } = literal(sample)
  const n = labels.length
  const [s, t, source, sink] = [2 * n, 2 * n + 1, 2 * n + 2, 2 * n + 3]
  const balance = Array.from({ length: 2 * n + 2 }, () => 0)
  balance[s] = chains
  balance[t] = -chains

  // An arc and its reverse are neighbours. Lower bounds move into the balances, as the paper's remark has it.
  const arcs: Arc[] = []
  function edge(from: number, to: number, lower: number, upper: number, cost: number) {
    arcs.push({ from, to, room: upper - lower, cost }, { from: to, to: from, room: 0, cost: -cost })
    if (lower === 0) return
    balance[from] -= lower
    balance[to] += lower
  }
  for (const x of labels) {
    const [xIn, xOut] = [x, n + x]
    edge(s, xIn, 0, 1, 0)
    edge(xIn, xOut, 1, 1, 0)
    edge(xOut, t, 0, 1, readers(x))
    for (const y of labels) if (atOrBelow(y, x) && (selfLoops || y !== x)) edge(xOut, y, 0, 1, 0)
  }
  balance.forEach((amount, v) => (amount > 0 ? edge(source, v, 0, amount, 0) : edge(v, sink, 0, -amount, 0)))

  let total = 0
  for (let unit = 0; unit < n + chains; unit++) {
    const { distance, via } = shortestPaths(arcs, 2 * n + 4, source)
    if (distance[sink] === Infinity) return undefined
    total += distance[sink]
    for (let v = sink; v !== source; v = arcs[via[v]].from) {
      arcs[via[v]].room--
      arcs[via[v] ^ 1].room++
    }
  }
  return total
}

function shortestPaths(arcs: Arc[], vertices: number, source: number) {
  const distance = new Float64Array(vertices).fill(Infinity)
  const via = new Int32Array(vertices)
  distance[source] = 0
  for (let improved = true; improved;) {
    improved = false
    arcs.forEach(({ from, to, room, cost }, i) => {
      if (room === 0 || distance[from] + cost >= distance[to]) return
      distance[to] = distance[from] + cost
      via[to] = i
      improved = true
    })
  }
  return { distance, via }
}
