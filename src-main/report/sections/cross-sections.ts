import { coreMesh } from '../../../native-workers/geometry/cell-model';
import { triangulate } from '../../../native-workers/geometry/level-grid';
import { edgesOf } from '../../../native-workers/geometry/mesh';
import { frameOf, type PlanPoint } from '../../../native-workers/geometry/mesh-frame';
import { surfaceThrough } from '../../../native-workers/geometry/surface';
import type { FinishedSurvey } from '../../delivery/finished-run';
import { numberText } from '../../figures/number-text';
import { figure, paragraph, subheading, type Block } from '../blocks';
import { CORRIDOR, drawSection } from '../figures/section';
import { labels, rimmedLine } from '../figures/svg';
import type { Study } from '../study';
import { placeText, unitOf } from '../wording';
import { dressingText } from './slices';
import { dataMap, leadingSurvey, measureText, partsOf } from './survey';

/** Across the core along each of the mesh's axes, through the main body. */
export function linesThroughMainBody({ run, mainBodies: [main] }: Study) {
  const core = coreMesh(run.model.mesh);
  const { east, north } = edgesOf(core);
  const { toMap, toMesh } = frameOf(core);
  const [x, y] = main
    ? toMesh(main.anchor[0], main.anchor[1])
    : [east, north].map((edges) => (edges[0] + edges.at(-1)!) / 2);
  const name = main ? `through ${main.name}` : 'through the middle of the mesh';
  return [
    { name, vertices: [toMap(east[0], y), toMap(east.at(-1)!, y)] },
    { name, vertices: [toMap(x, north[0]), toMap(x, north.at(-1)!)] },
  ];
}

function profileOf(survey: FinishedSurvey) {
  const readings = partsOf(survey).surface;
  const { x, y } = readings;
  const { hull, triangles } = triangulate(readings);
  if (triangles.length === 0) return undefined;
  const [observed, predicted] = [readings.observed, readings.predicted].map((z) => surfaceThrough({ x, y, z }));
  const readingsAt = ([east, north]: PlanPoint): [number, number] => {
    const isOutside = hull.some((from, at) => {
      const to = hull[(at + 1) % hull.length];
      return (x[to] - x[from]) * (north - y[from]) - (y[to] - y[from]) * (east - x[from]) > 1e-3;
    });
    return isOutside ? [NaN, NaN] : [observed(east, north), predicted(east, north)];
  };
  return { unit: unitOf(survey), at: readingsAt };
}

export const exaggerationText = (factor: number) =>
  factor === 1 ? 'True scale.' : `The vertical scale is ${numberText(factor, 2)} times the horizontal.`;

/** A joint run's properties are cut along the same lines, so that they can be compared. */
export function sectionsSection(first: Study, studies: readonly Study[]): Block[] {
  const study = studies.find(({ mainBodies }) => mainBodies.length > 0) ?? first;
  const { run } = study;
  const saved = study.lines
    .filter(({ vertices }) => new Set(vertices.map(String)).size > 1)
    .map(({ name, vertices }) => ({ name: `“${name}”`, vertices }));
  const lines = [...linesThroughMainBody(study), ...saved].map((chosen, index) => {
    const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
    return { ...chosen, ends: [letter, `${letter}′`] as const };
  });
  const map = dataMap(leadingSurvey(run), 250, ({ toPixel, rect }) =>
    lines.map(({ vertices, ends }) => {
      const pixels = vertices.map((vertex) => toPixel(...vertex));
      const inside = ([x, y]: readonly number[]) =>
        [
          Math.min(rect.x + rect.width - 9, Math.max(rect.x + 9, x)),
          Math.min(rect.y + rect.height - 4, Math.max(rect.y + 12, y + 3)),
        ] as const;
      return [
        rimmedLine(pixels),
        labels([pixels[0], pixels.at(-1)!].map((at, end) => ({ at: inside(at), name: ends[end] }))),
      ];
    }),
  );
  const holes = run.result.holes?.length
    ? ` Drill holes are drawn where they lie within ${100 * CORRIDOR}% of a section’s length from it.`
    : '';
  const cutsOf = (one: Study): Block[] => {
    const survey = leadingSurvey(one.run);
    const data = profileOf(survey);
    const profile = data
      ? ` Above each is the observed and predicted ${measureText(run, survey)}, interpolated between the stations.`
      : '';
    return [
      ...(studies.length > 1 ? [subheading(one.run.legend.title)] : []),
      paragraph(`The sections are vertical cuts through the model.${profile}${dressingText(one)}${holes}`),
      ...lines.map(({ name, vertices, ends }) => {
        const { model, colouring, features } = one;
        const { image, exaggeration } = drawSection({ model, vertices, ends, ...colouring, data, features });
        return figure(
          image,
          `Section ${ends.join('–')}, ${name}, from ${placeText(vertices[0])} to ${placeText(vertices.at(-1)!)}. ${exaggerationText(exaggeration)}`,
        );
      }),
    ];
  };
  return [
    figure(map, `Where the sections lie, over the observed ${measureText(run, leadingSurvey(run))}.`),
    ...studies.flatMap(cutsOf),
  ];
}
