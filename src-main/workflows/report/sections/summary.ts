import { counted } from '#engine/base/wording';
import { boxAround } from '#engine/geometry/north-aligned';
import { rangeOf } from '#engine/geometry/points';
import { coveredArea } from '#engine/geometry/surface';
import { blocksAmong } from '#engine/geometry/survey-shape';
import { FLAT_LAYERS } from '#engine/methods/ground-estimate';
import { isSimulated } from '#main/contract/records';
import type { NamedBody } from '#main/contract/run-outputs';
import { padded } from '#main/figures/axes';
import {
  contrastText,
  directionText,
  edgeText,
  massText,
  NOT_A_RESOURCE,
  placeIn,
  quantityText,
  roughText,
  volumeText,
} from '#main/figures/body-text';
import { haloLines } from '#main/figures/display-list';
import { listText, sentences } from '#main/figures/number-text';
import { isDemagnetized, type FinishedRun } from '#main/workflows/export/finished-run';
import { cutOffsText } from '#main/workflows/export/ranked-bodies';
import { findingsOn } from '#main/workflows/export/verdict';
import { caution, figure, list, paragraph, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { footprintNames } from '../figures/maps';
import { areaText, givesDepths, kindsOf, methodOf, modelPlaceText, noBodiesText, verdictText } from '../wording';
import { positionTable } from './bodies';
import { boxOfStations, dataMap, primarySurvey, measureText, withoutRegional } from './data-maps';
import { holesText } from './slices';

function propertiesText(
  run: FinishedRun,
  { property, volume, meanContrast, excessMass, direction }: NamedBody,
): string {
  const size = `It has a volume of ${volumeText(volume)}`;
  if (property === 'density')
    return `${size} and a mean density contrast of ${contrastText(meanContrast, 'g/cm³')}. Including its halo of lower contrast, its ${excessMass < 0 ? 'mass deficit' : 'excess mass'} is ${massText(Math.abs(excessMass))}.`;
  if (!direction) return `${size} and a mean susceptibility contrast of ${contrastText(meanContrast, 'SI')}.`;
  return `${size} and a mean ${isDemagnetized(run) ? '' : 'effective '}susceptibility of ${quantityText(meanContrast, 'SI')}. Its magnetization has an inclination and grid declination of ${directionText(direction)}, to within about ${Math.round(direction.range)}°, which is ${Math.round(direction.fromField)}° from the inducing field.`;
}

const COMPARISONS = { density: ['denser', 'lighter'], susceptibility: ['more magnetic', 'less magnetic'] };

function describe(run: FinishedRun, body: NamedBody): string {
  const { name, property, centre, depthToTop, depthToBase, excessMass } = body;
  const from = depthToTop < 0.5 ? 'the surface' : `${roughText(depthToTop)}\u00a0m below surface`;
  return sentences(
    `The main body, ${name}, is ${COMPARISONS[property][excessMass < 0 ? 1 : 0]} than its surroundings and is centred at ${modelPlaceText(run, centre)}${givesDepths(run) ? `, at an elevation of ${placeIn(run.model.mesh, centre)[2]}\u00a0m` : ''}.`,
    givesDepths(run)
      ? `It extends from ${from} to a depth of about ${roughText(depthToBase)}\u00a0m.`
      : 'No depths are quoted, because a smooth inversion smears a body downward.',
    propertiesText(run, body),
    body.merged,
    edgeText(body) && `Its size is uncertain, because it ${edgeText(body)}.`,
  );
}

function findings(context: ReportContext, index: number): Block[] {
  const { run, appraisal, mainBodies, other, traces } = context;
  const model = other ? `${run.property} model` : 'model';
  if (mainBodies.length === 0) return [paragraph(noBodiesText(run, model))];
  const held = `The ${model} contains ${appraisal.count.toLocaleString('en')} ${appraisal.count === 1 ? 'body' : 'bodies'}.`;
  const survey = withoutRegional(run, primarySurvey(run));
  const covered = mainBodies.flatMap(({ footprint, inPadding }) => (inPadding > 0.5 ? [] : footprint));
  const box = boxAround(covered).map((range, axis) =>
    padded(rangeOf([...boxOfStations(survey.readings)[axis], ...range].filter(Number.isFinite)), 0.02),
  );
  const map = dataMap(
    survey,
    other ? 270 : 330,
    {
      marks: ({ toPixel }) =>
        mainBodies.map(({ footprint }) => haloLines([footprint.map((corner) => toPixel(...corner))])),
      names: (plot) => footprintNames(plot, mainBodies),
      traces,
    },
    box,
  );
  return [
    paragraph(`${held} ${cutOffsText(run)} ${describe(run, mainBodies[0])}`),
    positionTable(
      run,
      mainBodies,
      `The main ${mainBodies.length > 1 ? 'bodies' : 'body'}.${givesDepths(run) ? ' Depths are below surface.' : ''}`,
    ),
    ...(index === 0 ? [caution(NOT_A_RESOURCE)] : []),
    figure(
      map,
      `Outline of the main ${mainBodies.length > 1 ? 'bodies' : 'body'}, over the observed ${measureText(run, survey)}.${holesText(context, 'in plan')}`,
    ),
  ];
}

export function summarySection({ run }: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const area = blocksAmong(run.stations).reduce((sum, block) => sum + coveredArea(block), 0);
  const verdict = findingsOn(run).filter(({ topic, isGood }) => !isGood || topic === 'main-body');
  const flown = verdict.some(({ topic }) => topic === 'flying-height')
    ? []
    : run.summary.notes.filter((note) => note.includes(' is airborne: '));
  const layered = run.summary.notes.filter((note) => note.includes(FLAT_LAYERS));
  const counts = kindsOf(run.surveys).map((kind) => {
    const own = run.surveys.filter((survey) => kindsOf([survey])[0] === kind);
    return counted(
      own.reduce((sum, { readings }) => sum + readings.x.length, 0),
      `${isSimulated(run.inputs) ? 'simulated ' : ''}${own.every(({ placement }) => placement === 'airborne') ? 'airborne ' : ''}${kind} reading`,
    );
  });
  const readings = `${listText(counts)}${area > 0 ? ` over ${areaText(area)}` : ''}`;
  const properties = listText(contexts.map(({ run: { legend } }) => legend.title.toLowerCase()));
  return [
    paragraph(
      `This report describes a 3-D model of ${properties}, inverted from ${readings} by the “${methodOf(run).label}” method. ${verdictText(run)}`,
    ),
    ...list([...verdict.map(({ text }) => text), ...flown, ...layered]),
    ...contexts.flatMap(findings),
  ];
}
