// Indices divided into groups.

/** The indices that share each key, in order of first appearance. */
export function groupsBy(count: number, keyOf: (index: number) => number | string): number[][] {
  const groups = new Map<number | string, number[]>();
  for (let i = 0; i < count; i++) {
    const key = keyOf(i);
    const group = groups.get(key);
    if (group) group.push(i);
    else groups.set(key, [i]);
  }
  return [...groups.values()];
}

/** The indices with label 0, those with label 1, and so on. Negative labels are left out. */
export function membersOf(labels: Int32Array): number[][] {
  const members: number[][] = [];
  labels.forEach((label, i) => label >= 0 && (members[label] ??= []).push(i));
  return members;
}

/** The "find" of a disjoint-set forest, with path halving. A root is its own parent. */
export function rootIn(parents: Int32Array, index: number): number {
  while (parents[index] !== index) index = parents[index] = parents[parents[index]];
  return index;
}
