import { edgesOf } from '#engine/geometry/mesh';
import { edgeText, roughText } from '#main/figures/body-text';
import { boundsOn } from '#main/figures/fit-verdict';
import { listText } from '#main/figures/number-text';
import { judgedModel, type FinishedRun } from '#main/workflows/export/finished-run';
import { list, subheading, type Block } from '../blocks';
import type { Study } from '../study';
import { capitalized, givesDepths } from '../wording';
import { leadingSurvey, partsOf } from './data-maps';
import { boundsText } from './mesh';
import { isCoupled } from './method';
import { spacingOf } from './survey';

const AMBIGUITIES = {
  density:
    'Gravity fixes a body’s excess mass and its place in plan far better than its depth, size or density, and a base is less certain than a top.',
  susceptibility:
    'Magnetic data fix a body’s place in plan and its top far better than its base, and the product of its volume and susceptibility better than either.',
};

function boundsLimit({ run, other }: Study): string {
  const model = judgedModel(run);
  const { isLimited, isPressed } = boundsOn(model);
  const contrast = other ? `${run.property} contrast` : 'contrast';
  if (!isLimited && !isPressed)
    return `No bound limited the size of the ${contrast}, so nothing but the method decides between a small, strong body and a large, weak one. Measurements of ${run.property} would narrow this.`;
  const within = model.bounds?.some(Boolean) ? boundsText(run) : 'the bounds of the regions';
  return `${capitalized(contrast)}s were held within ${within}. A weaker true contrast would need larger bodies than these, and a stronger one smaller.${isPressed ? ' Most of the strongest cells are at a bound, so it is the bound that sets the bodies’ size.' : ''}`;
}

function magneticLimit({ run: { property, magnetization, surveys } }: Study): string[] {
  if (property !== 'susceptibility') return [];
  if (magnetization)
    return [
      'Each cell’s direction of magnetization was solved for, which lets many more models fit. Direction trades off against a body’s dip and place, and the data cannot part remanent magnetization from induced.',
    ];
  const direction = surveys.some((survey) => survey.magnetization)
    ? 'in the given direction'
    : 'along the inducing field';
  return [
    `All the rock is taken as magnetized ${direction}. Where remanence or self-demagnetization turns it another way, a body’s dip, place and strength are wrong, even if the data are fitted.`,
  ];
}

function spacingText(run: FinishedRun): string {
  const survey = leadingSurvey(run);
  const { surface } = partsOf(survey);
  if (surface.x.length === 0) return 'The stations lie down holes, and detail is resolved only close to those.';
  const whose = run.summary.surveys ? ` of ${survey.source}` : '';
  const { what, metres } = spacingOf(surface);
  return `The ${what}s${whose} are about ${roughText(metres)}\u00a0m apart on average, and detail finer than that is not resolved.`;
}

/** A warning may start with a file's whole path, which is not for the client. */
const withoutFolders = ({ inputs }: FinishedRun, warning: string) =>
  inputs.reduce((text, { data: { fileName } }) => {
    const at = text.indexOf(fileName);
    return /^\S*[\\/](?:.*[\\/])?$/.test(text.slice(0, Math.max(0, at))) ? text.slice(at) : text;
  }, warning);

export function limitsSection({ run }: Study, studies: readonly Study[]): Block[] {
  const { summary, result } = run;
  const properties = studies.map((study) => study.run.property);
  const doubtful = studies.flatMap(({ mainBodies }) => mainBodies.filter(edgeText).map(({ name }) => name));
  const isTested = result.holes?.some(({ used, cells }) => !used && cells.length > 0);
  const warnings = summary.warnings.map((warning) => withoutFolders(run, warning));
  const limits = [
    `Other models fit the same data equally well. ${properties.map((property) => AMBIGUITIES[property]).join(' ')}`,
    !givesDepths(run) && 'The method smears bodies downward and understates their contrast, so no depths are given.',
    ...studies.map(boundsLimit),
    ...studies.flatMap(magneticLimit),
    isCoupled(run) &&
      'The coupling asks density and susceptibility to change in the same places, so their agreement is partly assumed. Compare a run with a coupling of 0.',
    `${spacingText(run)} The least size that can be seen grows with depth. Beyond the stations, and near the mesh’s base at an elevation of ${roughText(edgesOf(result.mesh).elevation.at(-1)!, 3)}\u00a0m, the data say little.`,
    'Any regional field or error of reduction that remains in the data is modelled as rock, most of it deep or near the mesh’s edges.',
    doubtful.length > 0 &&
      `The mesh’s edge or padding affects ${listText(doubtful)}, whose size and place are therefore poorly known.`,
    `${capitalized(properties.join(' or '))} is not grade or rock type. Volumes${properties.includes('density') ? ' and tonnages' : ''} are not mineral resources or reserves under any reporting code${isTested ? '' : ', and no independent drill hole in this report tests them'}.`,
  ];
  return [
    ...list(limits.filter((limit) => typeof limit === 'string')),
    ...(summary.warnings.length > 0 ? [subheading('Warnings from the run'), ...list(warnings)] : []),
  ];
}
