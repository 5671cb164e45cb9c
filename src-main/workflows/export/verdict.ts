// The verdict on a finished run: the checks of `fit-verdict.ts`, those of its main body, and what it had to assume.
import { edgesOf } from '#engine/geometry/mesh';
import type { QualityCheck, NamedBody } from '#main/contract/run-outputs';
import { wellFinding } from '#main/figures/basement-text';
import { contrastText, metresText } from '#main/figures/body-text';
import { verdictOn, worstFirst } from '#main/figures/fit-verdict';
import { numberText } from '#main/figures/number-text';
import { percentText } from '#main/figures/appraisal-text';
import { bodiesOf } from './bodies';
import { eachInverted, modelToCheck, type FinishedRun, type OpenRun } from './finished-run';
import { quickTestOf, rankedBodies } from './ranked-bodies';

// These five are judgements, which trade missed faults against false alarms.
/** A fraction of the anomaly. If the bodies explain less, the model is mostly background. */
const MIN_EXPLAINED = 0.5;
/** A fraction of the anomaly. A main body that explains less is not its source, even if the data require it. */
const MIN_MAIN = 0.15;
/** A fraction of the anomaly. A body that explains less is not reported for touching the mesh's edge. */
const MINOR_BODY = 0.05;
/** A fraction of the mesh's depth. The base of a body that reaches lower is not resolved. */
const DEEPEST_BASE = 0.85;
/** In g/cm³: about that of massive sulphide, or of a void. */
const MAX_CONTRAST = 3;

/** From the full body test if one was run, and otherwise from the quick one. */
export function requirementFinding(run: FinishedRun, { name, explains, test }: NamedBody): QualityCheck[] {
  const opening = `The main body, ${name}, explains ${percentText(explains)} of the anomaly`;
  const finding = (isGood: boolean, text: string): QualityCheck[] => [
    { topic: 'main-body', isGood, text: opening + text },
  ];
  const notRequired = ', but the data do not require it: they can be fitted by sources elsewhere';
  if (test?.verdict === 'not required') return finding(false, `${notRequired}.`);
  if (explains < MIN_MAIN)
    return finding(false, '. That is too little to take it for the source: no one body accounts for these data.');
  if (test?.verdict === 'required') return finding(true, ', and the data require it.');
  const quick = quickTestOf(run, rankedBodies(run)[0]);
  if (!quick) return [];
  return quick.isRequired
    ? finding(
        true,
        `, and the data require it: in a quick test, removing it raises χ² by ${numberText(quick.rise, 2)} or more.`,
      )
    : finding(false, `${notRequired}, according to a quick test.`);
}

function depthFinding(
  { model: { mesh } }: FinishedRun,
  { name, base, depthToBase, isOpenBelow }: NamedBody,
): QualityCheck[] {
  const room = base - edgesOf(mesh).elevation.at(-1)!;
  if (!isOpenBelow && depthToBase < DEEPEST_BASE * (depthToBase + room)) return [];
  const text = `The depth of ${name} is set by the mesh and not by the data: the body is open toward the base of the mesh, at a depth of ${metresText(depthToBase + room)}\u00a0m. Do not rely on its base, centre or size.`;
  return [{ topic: 'depth', isGood: false, text }];
}

/** A fraction of the depth of a body's base. With less cover than this, it is taken to reach the surface. */
const THIN_COVER = 0.1;

function basinFinding({ property, properties }: FinishedRun, main: NamedBody): QualityCheck[] {
  const { name, meanContrast, depthToTop, depthToBase } = main;
  const isHeld = Boolean(properties.find((one) => one.name === property)?.boundTally?.held);
  if (property !== 'density' || meanContrast >= 0 || depthToTop > THIN_COVER * depthToBase || isHeld) return [];
  const text = `${name} is light and reaches the surface, as a basin’s fill does. If it is one, invert for the depth to basement, which finds its floor far better than cells do.`;
  return [{ topic: 'basin', isGood: false, text }];
}

function bodyFindings(run: FinishedRun): QualityCheck[] {
  const [main] = bodiesOf(run).largest(1);
  const bad = (topic: QualityCheck['topic'], text: string): QualityCheck => ({ topic, isGood: false, text });
  if (!main) return [bad('main-body', `The ${run.property} model has no body clear of the mesh’s padding and base.`)];
  const explained = rankedBodies(run).reduce((sum, { explains }) => sum + explains, 0);
  const background = `The ${run.property} bodies explain only ${percentText(explained)} of the anomaly. The rest comes from the mesh’s padding or base, or from diffuse, low-contrast rock.`;
  const tooDense = `${main.name} has a mean contrast of ${contrastText(main.meanContrast)}, which few rocks reach. Check the readings’ unit, or set bounds.`;
  return [
    ...requirementFinding(run, main),
    ...depthFinding(run, main),
    ...basinFinding(run, main),
    ...(explained < MIN_EXPLAINED ? [bad('background', background)] : []),
    ...(run.property === 'density' && Math.abs(main.meanContrast) > MAX_CONTRAST ? [bad('contrast', tooDense)] : []),
  ];
}

/** What the run had to assume of the survey, and what rests on that. */
function assumptions({ summary: { estimatedHeight }, result: { mesh } }: OpenRun): QualityCheck[] {
  const findings: QualityCheck[] = [];
  if (estimatedHeight) {
    const text = `The survey was taken as airborne, and its flying height estimated as ${metresText(estimatedHeight)}\u00a0m. Any error in that height carries into every depth and collar elevation. Give the terrain or the flying height, which is 0 for a ground survey.`;
    findings.push({ topic: 'flying-height', isGood: false, text });
  }
  const across = [mesh.dx, mesh.dy].find((widths) => widths.length === 1);
  if (across) {
    const text = `This is a profile: every body is assumed to have a strike length of ${metresText(across[0])}\u00a0m, across the line. A shorter body would be deeper, and have less mass.`;
    findings.push({ topic: 'profile', isGood: false, text });
  }
  return findings;
}

export function findingsOn(run: OpenRun): QualityCheck[] {
  if (run.basement) return worstFirst([...verdictOn(run.surveys, [], run.summary), wellFinding(run.basement.findings)]);
  const inverted = eachInverted(run);
  const models = inverted.map((one) => ({
    ...modelToCheck(one),
    bodies: rankedBodies(one).flatMap(({ cells, explains }) => (explains >= MINOR_BODY ? [cells] : [])),
  }));
  return worstFirst([
    ...verdictOn(run.surveys, models, run.summary),
    ...inverted.flatMap(bodyFindings),
    ...assumptions(run),
  ]);
}
