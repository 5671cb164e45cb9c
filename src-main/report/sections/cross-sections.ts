import { coreMesh } from '../../../native-workers/geometry/cell-model';
import { triangulate } from '../../../native-workers/geometry/level-grid';
import { edgesOf } from '../../../native-workers/geometry/mesh';
import { frameOf, type PlanPoint } from '../../../native-workers/geometry/mesh-frame';
import { surfaceThrough } from '../../../native-workers/geometry/surface';
import type { Readings } from '../../delivery/finished-run';
import { numberText } from '../../figures/number-text';
import { figure, paragraph, type Block } from '../blocks';
import { CORRIDOR, drawSection } from '../figures/section';
import { labels, rimmedLine } from '../figures/svg';
import type { Study } from '../study';
import { placeText } from '../wording';
import { outlinesText } from './slices';
import { gravityMap } from './survey';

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

function gravityWithin(readings: Readings) {
  const { x, y } = readings;
  const { hull, triangles } = triangulate(readings);
  if (triangles.length === 0) return undefined;
  const [observed, predicted] = [readings.observed, readings.predicted].map((z) => surfaceThrough({ x, y, z }));
  return ([east, north]: PlanPoint): [number, number] => {
    const isOutside = hull.some((from, at) => {
      const to = hull[(at + 1) % hull.length];
      return (x[to] - x[from]) * (north - y[from]) - (y[to] - y[from]) * (east - x[from]) > 1e-3;
    });
    return isOutside ? [NaN, NaN] : [observed(east, north), predicted(east, north)];
  };
}

export const exaggerationText = (factor: number) =>
  factor === 1 ? 'True scale.' : `The vertical scale is ${numberText(factor, 2)} times the horizontal.`;

export function sectionsSection(study: Study): Block[] {
  const { run, colouring, features } = study;
  const saved = study.lines
    .filter(({ vertices }) => new Set(vertices.map(String)).size > 1)
    .map(({ name, vertices }) => ({ name: `“${name}”`, vertices }));
  const lines = [...linesThroughMainBody(study), ...saved].map((chosen, index) => {
    const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
    return { ...chosen, ends: [letter, `${letter}′`] as const };
  });
  const [{ readings, name: surveyName }] = run.surveys;
  const gravityAt = gravityWithin(readings);
  const map = gravityMap(readings, 250, ({ toPixel, rect }) =>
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
  const profile = gravityAt
    ? ` Above each is the observed and predicted gravity${run.surveys.length > 1 ? ` of ${surveyName}` : ''}, interpolated between the stations.`
    : '';
  const holes = run.result.holes?.length
    ? ` Drill holes are drawn where they lie within ${100 * CORRIDOR}% of a section’s length from it.`
    : '';
  return [
    paragraph(`The sections are vertical cuts through the model.${profile}${outlinesText(study)}${holes}`),
    figure(map, 'Where the sections lie, over the observed gravity.'),
    ...lines.map(({ name, vertices, ends }) => {
      const { image, exaggeration } = drawSection({
        model: run.model,
        vertices,
        ends,
        ...colouring,
        gravityAt,
        features,
      });
      return figure(
        image,
        `Section ${ends.join('–')}, ${name}, from ${placeText(vertices[0])} to ${placeText(vertices.at(-1)!)}. ${exaggerationText(exaggeration)}`,
      );
    }),
  ];
}
