// The blocks of the hierarchical matrix: which groups of stations meet which clusters of cells, and their storage.
import { interleave, pickPoints } from '#engine/geometry/points';
import type { Arena } from '#engine/numerics/simd/arena';
import { inSlices, type Pool } from '#engine/numerics/simd/pool';
import type { Layout } from '../sensitivity';
import { radiusOf, squaredGap } from './box';
import { BLOCK, type CellTree } from './cell-tree';
import { isFar } from './point-sources';
import type { StationGroup } from './station-tree';

/** A group's skeleton stations against the source blocks that are evaluated at that level of the tree. */
export interface Panel {
  readonly group: StationGroup;
  readonly blocks: readonly number[];
}

/** Walks both trees, and pairs every station with every cell exactly once. Parents come before their children. */
export function pairUp(root: StationGroup, { clusters }: CellTree, reach: number, separation: number): Panel[] {
  const panels: Panel[] = [];
  const visit = (group: StationGroup, candidates: number[]) => {
    const blocks: number[] = [];
    const deferred: number[] = [];
    const radius = radiusOf(group);
    for (const block of candidates) {
      const cluster = clusters[block];
      const isGroupAdmissible = group.children.length === 0 || squaredGap(cluster, group) > (separation * radius) ** 2;
      const isClusterAdmissible = cluster.childCount === 0 || isFar(cluster, group, reach);
      if (isGroupAdmissible && isClusterAdmissible) blocks.push(block);
      else if (isClusterAdmissible || (!isGroupAdmissible && radiusOf(cluster) < radius)) deferred.push(block);
      else for (let i = 0; i < cluster.childCount; i++) candidates.push(cluster.firstChild + i);
    }
    panels.push({ group, blocks: blocks.sort((a, b) => a - b) });
    for (const child of group.children) visit(child, [...deferred]);
  };
  visit(root, [0]);
  return panels;
}

const PANEL_LENGTH = 5;

const USE_LENGTH = 4;

/** Blocks in one task of the transposed product. */
const BATCH = 256;

const batchOf = (block: number) => Math.floor(block / BATCH);

const tileBytes = (rows: number) => 16 * Math.ceil(rows / 4) + 2 * BLOCK * rows;

export const panelBytes = ({ group, blocks }: Panel) => tileBytes(group.kept.length) * blocks.length;

/** Some of the panels, computed and held in one memory, in the form that `assembly/panels.ts` describes. */
export class PanelStore {
  readonly arena: Arena;
  /** Sources for `apply`. Air stays zero here, so the transposed product has `blocksOut`. */
  readonly blocksIn: Float32Array;
  readonly blocksOut: Float32Array;
  /** A value for each skeleton station of each panel in turn. */
  readonly rowValues: Float32Array;
  private readonly table: Int32Array;
  private readonly useStarts: Int32Array;
  private readonly uses: Int32Array;
  private readonly scratch: number;

  constructor(
    pool: Pool,
    layout: Layout,
    readonly panels: readonly Panel[],
    shapes: Float64Array,
    blockCount: number,
    exactReach: number,
  ) {
    const arena = (this.arena = pool.arena());
    const rowStations = panels.flatMap(({ group }) => [...group.kept]);
    const mostRows = panels.reduce((most, { group }) => Math.max(most, group.kept.length), 0);
    this.blocksIn = arena.array(Float32Array, BLOCK * blockCount);
    const batchCount = Math.ceil(blockCount / BATCH);
    this.blocksOut = arena.array(Float32Array, BLOCK * BATCH * batchCount);
    this.rowValues = arena.array(Float32Array, rowStations.length);
    this.scratch = arena.scratch(2048 + 16 * mostRows);
    this.table = arena.array(Int32Array, PANEL_LENGTH * panels.length);
    this.useStarts = arena.array(Int32Array, batchCount + 1);
    for (const { blocks } of panels) for (const block of blocks) this.useStarts[batchOf(block) + 1]++;
    for (let batch = 0; batch < batchCount; batch++) this.useStarts[batch + 1] += this.useStarts[batch];
    this.uses = arena.array(Int32Array, USE_LENGTH * this.useStarts[batchCount]);
    this.layOutTiles();

    const field = arena.copy(Float64Array, layout.kernel);
    const positions = arena.copy(Float64Array, interleave(pickPoints(layout.stations, rowStations)));
    const shapeTable = arena.copy(Float64Array, shapes);
    const entriesPerPanel = panels.reduce((sum, panel) => sum + panelBytes(panel) / 2, 0) / panels.length;
    inSlices(pool, panels.length, entriesPerPanel, (first, count) => {
      const table = this.table.byteOffset + 4 * PANEL_LENGTH * first;
      arena.run('buildPanel', count, table, field, positions, shapeTable, exactReach, this.scratch);
    });
  }

  apply(): void {
    const { table, blocksIn, rowValues } = this;
    this.arena.run(
      'panelApply',
      this.panels.length,
      table.byteOffset,
      blocksIn.byteOffset,
      rowValues.byteOffset,
      this.scratch,
    );
  }

  applyTranspose(): void {
    const lists = [this.useStarts.byteOffset, this.uses.byteOffset] as const;
    this.arena.run(
      'panelApplyTranspose',
      this.useStarts.length - 1,
      ...lists,
      this.rowValues.byteOffset,
      this.blocksOut.byteOffset,
      4 * BLOCK * BATCH,
    );
  }

  private layOutTiles(): void {
    const { arena, uses } = this;
    const nextUse = this.useStarts.slice();
    let tile = arena.reserve(this.panels.reduce((sum, panel) => sum + panelBytes(panel), 0));
    const lists = arena.array(Int32Array, uses.length / USE_LENGTH);
    let listed = 0;
    let firstRow = 0;
    this.panels.forEach(({ group, blocks }, index) => {
      const rows = group.kept.length;
      this.table.set([firstRow, rows, lists.byteOffset + 4 * listed, blocks.length, tile], PANEL_LENGTH * index);
      for (const block of blocks) {
        const use = USE_LENGTH * nextUse[batchOf(block)]++;
        uses[use] = tile;
        uses[use + 1] = firstRow;
        uses[use + 2] = rows;
        uses[use + 3] = block;
        lists[listed++] = block;
        tile += tileBytes(rows);
      }
      firstRow += rows;
    });
  }
}
