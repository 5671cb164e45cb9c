import { edgesOf } from '#engine/geometry/mesh';
import { edgeText, roughText } from '#main/figures/body-text';
import { boundsOn } from '#main/figures/fit-verdict';
import { listText } from '#main/figures/number-text';
import { isDemagnetized, modelToCheck, type FinishedRun } from '#main/workflows/export/finished-run';
import { list, subheading, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { capitalized, givesDepths } from '../wording';
import { primarySurvey, splitByPlacement } from './data-maps';
import { boundsText } from './mesh';
import { isCoupled } from './method';
import { spacingOf } from './survey';

const AMBIGUITIES = {
  density:
    'Gravity data constrain a body’s excess mass and horizontal position far better than its depth, size or density, and its top better than its base.',
  susceptibility:
    'Magnetic data constrain a body’s horizontal position and its top far better than its base, and the product of its volume and susceptibility better than either.',
};

function boundsLimit({ run, other }: ReportContext): string {
  const model = modelToCheck(run);
  const { isLimited, isMostlyAtBound } = boundsOn(model);
  const contrast = other ? `${run.property} contrast` : 'contrast';
  if (!isLimited && !isMostlyAtBound)
    return `No bound limited the size of the ${contrast}, so only the regularization distinguishes a small, high-contrast body from a large, low-contrast one. Measurements of ${run.property} on core or outcrop would reduce this ambiguity.`;
  const within = model.bounds?.some(Boolean) ? boundsText(run) : 'the bounds of the regions';
  return `${capitalized(contrast)}s were kept within ${within}. If the true contrast is lower, the bodies are larger than shown; if it is higher, they are smaller.${isMostlyAtBound ? ' Most of the strongest cells are at a bound, so it is the bound that sets the bodies’ size.' : ''}`;
}

function magneticLimit({ run }: ReportContext): string[] {
  const { property, magnetization, surveys } = run;
  if (property !== 'susceptibility') return [];
  if (isDemagnetized(run))
    return [
      'Magnetization saturates in strong rock, so a body may be thinner and of higher susceptibility than shown. Remanence is assumed to be absent, and would change a body’s dip.',
    ];
  if (magnetization)
    return [
      'Solving for the direction of magnetization increases the non-uniqueness. Direction trades off against a body’s dip and position, and the data cannot separate remanent from induced magnetization.',
    ];
  const direction = surveys.some((survey) => survey.magnetization)
    ? 'in the given direction'
    : 'along the inducing field';
  return [
    `Magnetization is assumed to lie ${direction}. Where remanence or self-demagnetization deflects it, a body’s dip, position and susceptibility will be wrong, even if the data are fitted.`,
  ];
}

function spacingText(run: FinishedRun): string {
  const survey = primarySurvey(run);
  const { surface } = splitByPlacement(survey);
  if (surface.x.length === 0) return 'The stations are downhole, and detail is resolved only close to the holes.';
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

export function warningBlocks(run: FinishedRun): Block[] {
  const warnings = run.summary.warnings.map((warning) => withoutFolders(run, warning));
  return warnings.length > 0 ? [subheading('Warnings from the run'), ...list(warnings)] : [];
}

export function limitsSection({ run }: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const { result } = run;
  const properties = contexts.map((context) => context.run.property);
  const affected = contexts.flatMap(({ mainBodies }) => mainBodies.filter(edgeText).map(({ name }) => name));
  const isTested = result.holes?.some(({ used, cells }) => !used && cells.length > 0);
  const limits = [
    `The model is non-unique: others fit the same data equally well. ${properties.map((property) => AMBIGUITIES[property]).join(' ')}`,
    !givesDepths(run) &&
      'A smooth inversion smears bodies downward and underestimates their contrast, so no depths are quoted.',
    ...contexts.map(boundsLimit),
    ...contexts.flatMap(magneticLimit),
    isCoupled(run) &&
      'The structural coupling makes density and susceptibility change in the same places, so their agreement is partly imposed. An uncoupled inversion would show how much of it comes from the data.',
    `${spacingText(run)} Resolution decreases with depth. The model is poorly constrained outside the survey area and near the base of the mesh, at an elevation of ${roughText(edgesOf(result.mesh).elevation.at(-1)!, 3)}\u00a0m.`,
    'Any regional field or reduction error left in the data is modelled as geology, mostly at depth or near the edges of the mesh.',
    affected.length > 0 &&
      `The mesh’s edge or padding affects ${listText(affected)}, whose size and position are therefore poorly known.`,
    `${capitalized(listText(properties))} ${properties.length > 1 ? 'are not direct measures' : 'is not a direct measure'} of grade or rock type. Volumes${properties.includes('density') ? ' and tonnages' : ''} are not mineral resources or reserves under any reporting code${isTested ? '' : ', and no independent drill hole in this report tests them'}.`,
  ];
  return [...list(limits.filter((limit) => typeof limit === 'string')), ...warningBlocks(run)];
}
