// The sensitivity as a hierarchical matrix, for any stations and mesh. Cells and stations are each sorted into a tree.
// Near pairs use exact prisms. A far cluster of cells is replaced by point sources (point-sources.ts), and a far group
// of stations by a few of its members, its skeleton (station-tree.ts).
import type { Pool } from '#engine/numerics/simd/pool';
import {
  SECONDS_PER_BYTE,
  SECONDS_PER_CELL,
  SECONDS_PER_CORNER,
  type Layout,
  type OperatorDesign,
  type Sensitivity,
} from '../sensitivity';
import { slotMover } from '../slots';
import { buildCellTree, cellSlots } from './cell-tree';
import { pairUp, panelBytes, PanelStore, type Panel } from './panels';
import { blockShapes, sourcePasses } from './point-sources';
import { buildStationTree, skeletonPasses } from './station-tree';

/**
 * Accuracy levels, each trading memory and time for error. Cells within `exactReach` cell widths are exact prisms; see
 * `isFar` for `reach`, and `SkeletonAccuracy` for the next two. `entries` (for each station) and `error` are typical
 * outcomes, used only to estimate cost.
 */
const LEVELS = [
  { exactReach: 2, reach: 1.6, separation: 1.25, tolerance: 1e-3, entries: 4500, error: 5e-4 },
  { exactReach: 4, reach: 2.2, separation: 1.5, tolerance: 3e-5, entries: 10_000, error: 6e-5 },
  { exactReach: 8, reach: 3.5, separation: 2, tolerance: 1e-6, entries: 25_000, error: 1e-5 },
];

function inShards(panels: readonly Panel[], shardBytes: number): Panel[][] {
  const shards: Panel[][] = [];
  let room = -1;
  for (const panel of panels) {
    if (panelBytes(panel) > room) {
      shards.push([]);
      room = shardBytes;
    }
    shards[shards.length - 1].push(panel);
    room -= panelBytes(panel);
  }
  return shards;
}

function buildHierarchical(pool: Pool, layout: Layout, level: number): Sensitivity {
  const accuracy = LEVELS[level];
  const tree = buildCellTree(layout.domain);
  const panels = pairUp(buildStationTree(pool, layout.stations, accuracy), tree, accuracy.reach, accuracy.separation);
  const shapes = blockShapes(tree);
  const stores = inShards(panels, pool.shardBytes).map(
    (part) => new PanelStore(pool, layout, part, shapes, tree.clusters.length, accuracy.exactReach),
  );
  const [main] = stores;
  const sources = sourcePasses(main.arena, tree);
  const cells = slotMover(
    main.arena,
    cellSlots(layout.domain, tree, main.arena.array(Int32Array, layout.domain.count)),
  );
  const skeletons = skeletonPasses(
    main.arena,
    panels.map(({ group }) => group),
    layout.stations.x.length,
  );
  let rowCount = 0;
  const shares = stores.map(({ rowValues }) => skeletons.rowValues.subarray(rowCount, (rowCount += rowValues.length)));

  return {
    rows: layout.stations.x.length,
    columns: layout.domain.count,
    storedBytes: panels.reduce((sum, panel) => sum + panelBytes(panel), 0),
    apply(x, out) {
      cells.toSlots(x, main.blocksIn);
      sources.gather(main.blocksIn);
      stores.forEach((store, i) => {
        if (store !== main) store.blocksIn.set(main.blocksIn);
        store.apply();
        shares[i].set(store.rowValues);
      });
      skeletons.toStations(out);
    },
    applyTranspose(y, out) {
      skeletons.fromStations(y);
      stores.forEach((store, i) => {
        store.rowValues.set(shares[i]);
        store.applyTranspose();
      });
      const total = main.blocksOut;
      for (const { blocksOut } of stores) {
        if (blocksOut !== total) for (let i = 0; i < total.length; i++) total[i] += blocksOut[i];
      }
      sources.spread(total);
      cells.fromSlots(total, out);
    },
    release: () => stores.forEach((store) => store.arena.release()),
  };
}

export const hierarchical: OperatorDesign = {
  errors: LEVELS.map(({ error }) => error),
  cost({ stations, domain }, level) {
    // Few stations over many cells share nothing, and each needs every level of the tree.
    const unshared = 1 + 0.12 * Math.log2(Math.max(1, domain.count / (50 * stations.x.length)));
    const entries = stations.x.length * Math.min(unshared * LEVELS[level].entries, 1.2 * domain.count);
    return {
      bytes: 2.2 * entries + 36 * domain.count,
      buildSeconds: entries * SECONDS_PER_CORNER + 2e-5 * stations.x.length + 1e-7 * domain.count,
      productSeconds: 2.2 * entries * SECONDS_PER_BYTE + 6 * domain.count * SECONDS_PER_CELL,
    };
  },
  build: buildHierarchical,
};
