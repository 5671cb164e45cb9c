// The blocks of the hierarchical matrix: which groups of stations meet which clusters of cells, and their storage.
import { interleave, pickPoints } from '#engine/geometry/points';
import type { Arena } from '#engine/numerics/simd/arena';
import { BLOCK_RUN } from '#engine/numerics/simd/kernels';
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

const PANEL_LENGTH = 6;
/** The transposed product is summed in this many parts, whatever the threads, or more where a part would pass these bytes. */
const [PARTS, PART_BYTES] = [16, 2 ** 25];

const tileBytes = (rows: number) => 16 * Math.ceil(rows / 4) + 2 * BLOCK * rows;

export const panelBytes = ({ group, blocks }: Panel) => tileBytes(group.kept.length) * blocks.length;

/** Reserves the tiles and fills the table of panels. Each part has a place in the sums for every block that it meets. */
function layOutParts(arena: Arena, panels: readonly Panel[], blockCount: number, table: Int32Array) {
  const bytes = panels.reduce((sum, panel) => sum + panelBytes(panel), 0);
  const partBytes = bytes / (PARTS * Math.ceil(bytes / (PARTS * PART_BYTES)));
  const tiles = arena.reserve(bytes);
  const [lists, placeLists] = [0, 1].map(() =>
    arena.array(
      Int32Array,
      panels.reduce((sum, { blocks }) => sum + blocks.length, 0),
    ),
  );
  const [parts, blockAt, placeOf] = [[0, 0], [] as number[], new Int32Array(blockCount).fill(-1)];
  let [offset, listed, firstRow] = [0, 0, 0];
  panels.forEach((panel, index) => {
    const [{ blocks }, rows] = [panel, panel.group.kept.length];
    if (offset >= (partBytes * parts.length) / 2 && offset < bytes) parts.push(index, blockAt.length);
    table.set(
      [
        firstRow,
        rows,
        lists.byteOffset + 4 * listed,
        blocks.length,
        tiles + offset,
        placeLists.byteOffset + 4 * listed,
      ],
      PANEL_LENGTH * index,
    );
    for (const block of blocks) {
      if (placeOf[block] < parts[parts.length - 1]) placeOf[block] = blockAt.push(block) - 1;
      lists[listed] = block;
      placeLists[listed++] = placeOf[block];
    }
    offset += panelBytes(panel);
    firstRow += rows;
  });
  const [starts, places] = [arena.array(Int32Array, blockCount + 1), arena.array(Int32Array, blockAt.length)];
  for (const block of blockAt) starts[block + 1]++;
  for (let block = 0; block < blockCount; block++) starts[block + 1] += starts[block];
  const next = starts.slice();
  blockAt.forEach((block, place) => (places[next[block]++] = place));
  return {
    count: parts.length / 2,
    parts: arena.copy(Int32Array, [...parts, panels.length, blockAt.length]),
    sums: arena.reserve(4 * BLOCK * blockAt.length),
    starts: starts.byteOffset,
    places: places.byteOffset,
  };
}

/** Some of the panels, computed and held in one memory, in the form that `assembly/panels.ts` describes. */
export class PanelStore {
  readonly arena: Arena;
  /** Sources for `apply`. Air stays zero here, so the transposed product has `blocksOut`. */
  readonly blocksIn: Float32Array;
  readonly blocksOut: Float32Array;
  /** A value for each skeleton station of each panel in turn. */
  readonly rowValues: Float32Array;
  private readonly table: Int32Array;
  private readonly scratch: number;
  private readonly parts: ReturnType<typeof layOutParts>;

  constructor(
    pool: Pool,
    layout: Layout,
    panels: readonly Panel[],
    shapes: Float64Array,
    private readonly blockCount: number,
    exactReach: number,
  ) {
    const arena = (this.arena = pool.arena());
    const rowStations: number[] = [];
    for (const { group } of panels) for (const station of group.kept) rowStations.push(station);
    const mostRows = panels.reduce((most, { group }) => Math.max(most, group.kept.length), 0);
    [this.blocksIn, this.blocksOut] = [0, 1].map(() => arena.array(Float32Array, BLOCK * blockCount));
    this.rowValues = arena.array(Float32Array, rowStations.length);
    this.scratch = arena.scratch(2048 + 16 * mostRows);
    this.table = arena.array(Int32Array, PANEL_LENGTH * panels.length);
    this.parts = layOutParts(arena, panels, blockCount, this.table);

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
      table.length / PANEL_LENGTH,
      table.byteOffset,
      blocksIn.byteOffset,
      rowValues.byteOffset,
      this.scratch,
    );
  }

  applyTranspose(): void {
    const { arena, table, rowValues, blocksOut, blockCount } = this;
    const { count, parts, sums, starts, places } = this.parts;
    arena.run('panelApplyTranspose', count, parts, table.byteOffset, rowValues.byteOffset, sums);
    arena.run('sumParts', Math.ceil(blockCount / BLOCK_RUN), blockCount, starts, places, sums, blocksOut.byteOffset);
  }
}
