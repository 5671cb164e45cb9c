import { boxAround } from '../../../native-workers/geometry/north-aligned';
import { rangeOf } from '../../../native-workers/geometry/points';
import { coveredArea } from '../../../native-workers/geometry/surface';
import type { NamedBody } from '../../api/delivery';
import { contrastText, edgeText, massText, metresText, NOT_A_RESOURCE, volumeText } from '../../figures/body-text';
import { plural } from '../../formats/source';
import { caution, figure, paragraph, type Block } from '../blocks';
import { widened } from '../figures/furniture';
import { bodyLabels } from '../figures/maps';
import { rimmedLine } from '../figures/svg';
import type { Study } from '../study';
import { areaText, cutOffsText, listText, methodOf, placeText, verdictText } from '../wording';
import { placesTable } from './bodies';
import { boxOfStations, gravityMap } from './survey';

function describe(body: NamedBody): string {
  const { name, centre, depthToTop, depthToBase, volume, meanContrast, excessMass } = body;
  const from = depthToTop < 0.5 ? 'the ground surface' : `${metresText(depthToTop)}\u00a0m below the ground`;
  return [
    `The main body, ${name}, is ${excessMass < 0 ? 'lighter' : 'denser'} than its surroundings and is centred at ${placeText(centre)}, at an elevation of ${metresText(centre[2])}\u00a0m.`,
    `It reaches from ${from} to a depth of ${metresText(depthToBase)}\u00a0m.`,
    `Its volume of ${volumeText(volume)}, at a mean contrast of ${contrastText(meanContrast)}, makes a mass ${excessMass < 0 ? 'deficit' : 'excess'} of ${massText(Math.abs(excessMass))}.`,
    edgeText(body) && `Its size is uncertain, since it ${body.touchesEdge ? '' : 'is '}${edgeText(body)}.`,
  ]
    .join(' ')
    .trim();
}

function findings({ run, appraisals, mainBodies }: Study): Block[] {
  if (mainBodies.length === 0)
    return [
      paragraph(
        appraisals.length > 0 ? `No part of the model is ${cutOffsText(appraisals)}.` : 'The model holds no bodies.',
      ),
    ];
  const counts = appraisals.map(
    ({ count, cutOff }) =>
      `${count.toLocaleString('en')} ${cutOff < 0 ? 'light' : 'dense'} ${count === 1 ? 'body' : 'bodies'}`,
  );
  const covered = mainBodies.flatMap(({ footprint, inPadding }) => (inPadding > 0.5 ? [] : footprint));
  const box = boxAround(covered).map((range, axis) =>
    widened(rangeOf([...boxOfStations(run.readings)[axis], ...range].filter(Number.isFinite)), 0.02),
  );
  const map = gravityMap(
    run.surveys[0].readings,
    370,
    (plot) => [
      mainBodies.map(({ footprint }) => rimmedLine(footprint.map((corner) => plot.toPixel(...corner)))),
      bodyLabels(plot, mainBodies),
    ],
    box,
  );
  return [
    paragraph(
      `Where its contrast is ${cutOffsText(appraisals)}, the model holds ${listText(counts)}. ${describe(mainBodies[0])}`,
    ),
    placesTable(mainBodies, 'The main bodies. Depths are below the ground.'),
    caution(NOT_A_RESOURCE),
    figure(
      map,
      `Outlines of the main bodies, seen from above, over the observed gravity${run.surveys.length > 1 ? ` of ${run.surveys[0].name}` : ''}.`,
    ),
  ];
}

export function summarySection(study: Study): Block[] {
  const { run } = study;
  const area = coveredArea(run.readings);
  const readings = `${plural(run.summary.stations, 'gravity reading')}${area > 0 ? ` over ${areaText(area)}` : ''}`;
  return [
    paragraph(
      `This report describes a 3-D model of density contrast, made from ${readings} by the method “${methodOf(run).label}”. ${verdictText(run)}`,
    ),
    ...findings(study),
  ];
}
