// The project's quick depths and fitted bodies: making one, and showing them in the views.
import { computed, shallowRef, watch } from 'vue';
import { moved } from '#engine/geometry/convex-solid';
import { alongHole } from '#engine/geometry/desurvey';
import { rangeOf } from '#engine/geometry/points';
import { axesOf, centreOf, radiiOf, solidOf, type SimpleBody } from '#engine/geometry/simple-body';
import { SOLUTION_KEYS, type FindingFormat, type FittedBody, type Solutions } from '#main/contract/depths';
import type { DocumentItem } from '#main/contract/records';
import { colourIndex, PLANNED_HOLE_COLOUR, sequentialScale } from '#main/figures/colour-scale';
import { call, loadArrays } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { useOverlay, type Dot, type Path } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { estimating, selectedDocument, step } from '#window/state/selection';
import { project } from '#window/state/state';

export const findings = computed(
  () => project.value?.documents.filter(({ kind }) => kind === 'depths' || kind === 'body') ?? [],
);

export function startEstimating(survey?: number): void {
  step.value = 'Interpret';
  estimating.value = { survey };
}

const solutionsById = shallowRef(new Map<number, Solutions>());
export const solutionsOf = ({ id }: DocumentItem) => solutionsById.value.get(id);

/** The one that is being looked at stands alone among its kind, since two methods put their solutions in one place. */
const shownOf = (kind: DocumentItem['kind']) =>
  findings.value.filter(
    (item) =>
      item.kind === kind &&
      (selectedDocument.value?.kind === kind ? item === selectedDocument.value && item.visible : item.visible),
  );

/** One scale for all the solutions in view. */
export const depthScale = computed(() => {
  const [, deepest] = rangeOf(shownOf('depths').flatMap((item) => rangeOf(solutionsOf(item)?.depth ?? [0])));
  return sequentialScale([0, Math.max(1, 1.1 * deepest)]);
});

function dotsOf({ x, y, elevation, depth }: Solutions): Dot[] {
  const { table } = depthScale.value;
  return Array.from(depth, (own, i) => {
    const at = colourIndex(depthScale.value, own);
    return { at: [x[i], y[i], elevation[i]], colour: [table[at], table[at + 1], table[at + 2]] };
  });
}

const ELLIPSE_SIDES = 48;

function principalEllipses(body: SimpleBody): Path[] {
  const [centre, axes, radii] = [centreOf(body), axesOf(body), radiiOf(body)];
  const angles = Array.from({ length: ELLIPSE_SIDES + 1 }, (_, i) => (2 * Math.PI * i) / ELLIPSE_SIDES);
  return [
    [0, 1],
    [1, 2],
    [2, 0],
  ].map(([a, b]) => ({
    points: angles.map((angle) =>
      moved(moved(centre, radii[a] * Math.cos(angle), axes[a]), radii[b] * Math.sin(angle), axes[b]),
    ),
    only: 'others',
  }));
}

function pathsOf({ name, data }: DocumentItem): Path[] {
  const { body, hole } = data as FittedBody;
  const { vertices, faces } = solidOf(body);
  const only = body.shape === 'ellipsoid' ? ('section' as const) : undefined;
  return [
    ...faces.map((face) => ({ points: [...face, face[0]].map((corner) => vertices[corner]), isFace: true, only })),
    ...(only ? principalEllipses(body) : []),
    ...(hole
      ? [
          {
            points: [hole.collar, alongHole(hole)(hole.length)],
            colour: PLANNED_HOLE_COLOUR,
            label: `Hole for ${name}`,
          },
        ]
      : []),
  ];
}

export function useFindings(): void {
  const sets = computed(() => findings.value.filter(({ kind }) => kind === 'depths'));
  const loaded = useLoaded(
    () => sets.value.map(({ id, files }) => [id, files]),
    () => Promise.all(sets.value.map(async ({ id, files }) => [id, await loadArrays(files, SOLUTION_KEYS)] as const)),
  );
  watch(loaded, (all) => (solutionsById.value = new Map(all)));
  useOverlay(() => ({
    isOfInputs: true,
    dots: shownOf('depths').flatMap((item) => (solutionsOf(item) ? dotsOf(solutionsOf(item)!) : [])),
    paths: shownOf('body').flatMap(pathsOf),
  }));
}

export async function exportFinding(id: number, format: FindingFormat): Promise<void> {
  const { name, bytes, warnings } = await call('depths.export', { id, format });
  await saveFile(name, bytes, warnings);
}
