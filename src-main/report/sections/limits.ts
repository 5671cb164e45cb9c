import { meanSpacing } from '../../../native-workers/processing/field/coverage';
import { edgeText, metresText } from '../../figures/body-text';
import { verdictOn } from '../../figures/fit-verdict';
import { list, subheading, type Block } from '../blocks';
import type { Study } from '../study';
import { listText, roughText } from '../wording';
import { boundsText } from './mesh';

export function limitsSection({ run, mainBodies }: Study): Block[] {
  const { summary, result, readings } = run;
  const doubtful = mainBodies.filter(edgeText).map(({ name }) => name);
  const isTested = result.holes?.some(({ used, cells }) => !used && cells.length > 0);
  const isPressed = verdictOn(readings, run.model, result.settings.bounds, summary).some(
    ({ topic, isGood }) => topic === 'bounds' && !isGood,
  );
  const spacing = meanSpacing(readings);
  const limits = [
    'Other models fit the same data equally well. Gravity fixes a body’s excess mass and its place in plan far better than its depth, size or density, and a base is less certain than a top.',
    result.settings.bounds?.some(Boolean)
      ? `Contrasts were held within ${boundsText(run)}. A weaker true contrast would need larger bodies than these, and a stronger one smaller.${isPressed ? ' Most of the strongest cells are at a bound, so it is the bound that sets the bodies’ size.' : ''}`
      : 'No bound limited the size of the contrast, so nothing but the method decides between a small, strong body and a large, weak one. Measured densities would narrow this.',
    `The stations are about ${roughText(spacing)}\u00a0m apart on average. Detail finer than that is not resolved, and the least size that can be seen grows with depth. Beyond the stations, and near the mesh’s base at an elevation of ${metresText(result.mesh.origin[2] - result.mesh.dz.reduce((sum, layer) => sum + layer))}\u00a0m, the data say little.`,
    'Any regional field or error of reduction that remains in the data is modelled as rock, most of it deep or near the mesh’s edges.',
    doubtful.length > 0 &&
      `The mesh’s edge or padding affects ${listText(doubtful)}, whose size and place are therefore poorly known.`,
    `Density is not grade or rock type. Volumes and tonnages are not mineral resources or reserves under any reporting code${isTested ? '' : ', and no independent drill hole in this report tests them'}.`,
  ];
  return [
    ...list(limits.filter((limit) => typeof limit === 'string')),
    ...(summary.warnings.length > 0 ? [subheading('Warnings from the run'), ...list(summary.warnings)] : []),
  ];
}
