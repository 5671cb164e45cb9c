import type { Observer } from '#engine/run/invert';
import { keyed } from '#engine/run/settings';
import { invertCoarse, type Coarse } from '#engine/run/tiles/outside';
import { invertTile, mergeTiles, planTiles, type TiledPlan, type TileResult } from '#engine/run/tiles/tiled-run';
import { thisMachine } from '#main/runtime/machine';
import { productOf, summaryOf } from '../run-product';
import type { Study, StudyContext } from './study';

/** A part's models are not on the run's mesh, so only its stages are shown. */
function partsOf({ plan, engineCache, observer }: StudyContext, part: string) {
  const stages: Observer = { stage: (text) => observer.stage?.(`${part}: ${text[0].toLowerCase()}${text.slice(1)}`) };
  return { cache: engineCache.operators(plan.settings.compute.threads), plan: plan as TiledPlan, stages };
}

export const tileStudy: Study<readonly Coarse[], TileResult> = {
  isAsked: ({ tiles }) => Boolean(tiles?.some((count) => count !== 1)),

  plan: (inputs, settings) => planTiles(inputs, settings, thisMachine()),

  begin(context) {
    const { cache, plan, stages } = partsOf(context, 'Coarse model');
    const problems = plan.parts.map(({ problem }) => problem);
    const shared = invertCoarse(cache, problems, plan.coarse, plan.machine, stages);
    return { shared, tasks: plan.layout.tiles.length, ...plan.largestTile };
  },

  task(context, shared, index) {
    const { tiles } = (context.plan as TiledPlan).layout;
    const { cache, plan, stages } = partsOf(context, `Tile ${index + 1} of ${tiles.length}`);
    return invertTile(cache, plan, shared, index, stages);
  },

  combine(context, _shared, results) {
    const { cache, plan, stages } = partsOf(context, 'Merging');
    const inversion = mergeTiles(cache, plan, results, stages);
    const product = productOf(context.inputs, plan, inversion);
    return { product: { ...product, settings: keyed(plan.settings) }, summary: summaryOf(plan, inversion) };
  },
};
