import type { BitMatrix } from './bitset';

/** For each node, the nodes that it points to. */
export type Relation = readonly (readonly number[])[];

export function emptyRelation(nodes: number): number[][] {
  return Array.from({ length: nodes }, () => []);
}

/**
 * Tarjan's strongly connected components, with an explicit stack. A component is visited after
 * every component that it points to.
 */
export function forEachComponent(relation: Relation, visit: (component: number[]) => void): void {
  const DONE = 0x7fffffff;
  const entered = new Int32Array(relation.length);
  const low = new Int32Array(relation.length);
  const nextEdge = new Int32Array(relation.length);
  const open: number[] = [];
  const path: number[] = [];
  const enter = (node: number): void => {
    entered[node] = low[node] = open.push(node);
    path.push(node);
  };
  for (let root = 0; root < relation.length; root++) {
    if (entered[root] === 0) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (nextEdge[node] < relation[node].length) {
        const target = relation[node][nextEdge[node]];
        if (entered[target] === 0) {
          enter(target);
        } else {
          low[node] = Math.min(low[node], low[target]);
          nextEdge[node]++;
        }
        continue;
      }
      path.pop();
      if (low[node] === entered[node]) {
        const component = open.splice(entered[node] - 1);
        for (const member of component) low[member] = DONE;
        visit(component);
      }
    }
  }
}

/**
 * The digraph algorithm of DeRemer and Pennello (1982): afterwards each node's set includes the
 * sets of all the nodes that it can reach.
 */
export function digraph(relation: Relation, sets: BitMatrix): void {
  forEachComponent(relation, (component) => {
    const leader = component[0];
    for (const member of component) {
      if (member !== leader) sets.addRow(leader, sets, member);
      for (const target of relation[member]) sets.addRow(leader, sets, target);
    }
    for (let i = 1; i < component.length; i++) sets.addRow(component[i], sets, leader);
  });
}
