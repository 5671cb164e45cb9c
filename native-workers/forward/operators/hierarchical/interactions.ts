import { radiusOf, squaredGap } from './box';
import type { CellTree } from './cell-tree';
import { isFar } from './point-sources';
import type { StationGroup } from './station-tree';

/** A group's skeleton against the blocks that reach it there. */
export interface Panel {
  readonly group: StationGroup;
  readonly blocks: readonly number[];
}

/** Walks both trees, and pairs every station with every cell exactly once. Parents come before their children. */
export function pairUp(root: StationGroup, { clusters }: CellTree, reach: number, separation: number): Panel[] {
  const panels: Panel[] = [];
  const visit = (group: StationGroup, candidates: number[]) => {
    const blocks: number[] = [];
    const passedOn: number[] = [];
    const radius = radiusOf(group);
    for (const block of candidates) {
      const cluster = clusters[block];
      const groupServes = group.children.length === 0 || squaredGap(cluster, group) > (separation * radius) ** 2;
      const clusterServes = cluster.childCount === 0 || isFar(cluster, group, reach);
      if (groupServes && clusterServes) blocks.push(block);
      else if (clusterServes || (!groupServes && radiusOf(cluster) < radius)) passedOn.push(block);
      else for (let i = 0; i < cluster.childCount; i++) candidates.push(cluster.firstChild + i);
    }
    panels.push({ group, blocks: blocks.sort((a, b) => a - b) });
    for (const child of group.children) visit(child, [...passedOn]);
  };
  visit(root, [0]);
  return panels;
}
