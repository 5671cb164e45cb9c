// What goes behind a profile's drawing: a picture, a section of a run, and holes with their logs.
import { computed } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { directionAlong } from '#engine/profile/model';
import type { Vertex } from '#main/contract/profile';
import { PROPERTIES, PROPERTY_NAMES } from '#main/contract/quantities';
import { crsOf } from '#main/contract/records';
import { corridorOf, sectionMarks } from '#main/figures/basement-marks';
import { modelScale, sequentialScale } from '#main/figures/colour-scale';
import type { Pixel } from '#main/figures/display-list';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { modelRaster } from '#main/figures/model-raster';
import { lineThrough } from '#main/figures/section-line';
import { loadArray, Refusal } from '#window/state/calls';
import { crsDiffer, loadModel, loadRun } from '#window/state/dataset';
import type { SpacePoint } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { project } from '#window/state/state';
import type { Ink } from '#window/state/theme';
import { clipped, paintMarks, paintRaster, stroke, type Context } from '#window/views/canvas/canvas';
import { paintPaths } from '#window/views/canvas/paint-paths';
import type { Editor } from './use-editor';
import type { Layout } from './use-frame';

async function loadSection(id: number, property?: string) {
  const { mesh, basement, properties = [], models, crs } = await loadRun(id);
  if (crsDiffer(crs, crsOf(project.value?.inputs)))
    throw new Refusal(`That run is in ${crs}, which is no longer the project’s coordinate system. Invert again.`);
  const entry = properties.find(({ name }) => name === property);
  const model = entry ? await loadModel(mesh!, entry, properties) : models.at(0);
  if (!model) return { basement, properties };
  const scale = modelScale(rangeWithin(windowOn(model.mesh, false), model.values));
  return { basement, properties, cells: { ...model, scale, probe: probeOf(windowOn(model.mesh, true), model.values) } };
}

export function useBackdrop(editor: Editor) {
  const wanted = () => {
    const { run } = editor.profile.backdrop;
    return project.value?.runs.some(({ id }) => id === run?.id) ? run : undefined;
  };
  const section = useLoaded(wanted, async () => wanted() && loadSection(wanted()!.id, wanted()!.property));
  const image = useLoaded(
    () => editor.item.files.picture,
    async () => {
      const hash = editor.item.files.picture;
      return hash ? createImageBitmap(new Blob([(await loadArray<'u8'>(hash)) as BlobPart])) : undefined;
    },
  );
  const holes = computed(() => (editor.profile.backdrop.holes && editor.data?.holes) || []);
  /** Of the property that the first chart senses, if the holes have it. */
  const logs = computed(() => {
    const valuesOf = (name: string) =>
      holes.value.flatMap((hole) =>
        hole.logs.flatMap(({ property, intervals }) => (property === name ? intervals : [])),
      );
    const order = editor.data?.surveys[0]?.component === 'tmi' ? PROPERTY_NAMES.toReversed() : PROPERTY_NAMES;
    const property = order.find((name) => valuesOf(name).length > 0);
    const intervals = property ? valuesOf(property) : [];
    return property && { property, intervals, scale: sequentialScale(rangeOf(intervals.map(({ value }) => value))) };
  });

  function paintPicture(context: Context, { toPixel }: Layout) {
    if (!image.value || !editor.picture) return;
    const { left, right, top, bottom, opacity } = editor.picture;
    const [[x0, y0], [x1, y1]] = [toPixel([left, top]), toPixel([right, bottom])];
    context.save();
    context.globalAlpha = opacity;
    // A picture whose left edge is farther along the line is mirrored.
    context.transform(x1 - x0, 0, 0, y1 - y0, x0, y0);
    context.drawImage(image.value, 0, 0, 1, 1);
    context.restore();
  }

  function paintRun(context: Context, ink: Ink, { box, across, up, toPixel }: Layout) {
    const [{ cells, basement } = {} as Partial<NonNullable<typeof section.value>>, { line }] = [
      section.value,
      editor.profile,
    ];
    if (basement) {
      const path = lineThrough(line);
      paintMarks(
        context,
        ink,
        sectionMarks(basement, path, corridorOf(basement, path), (x, z) => toPixel([x, z])),
      );
    }
    if (!cells) return;
    const [east, north] = directionAlong(line);
    const cellAt = (u: number, v: number) => {
      const distance = across[0] + u * (across[1] - across[0]);
      return cells.probe.cellAt(
        line[0][0] + east * distance,
        line[0][1] + north * distance,
        up[1] + v * (up[0] - up[1]),
      );
    };
    paintRaster(context, box, (width, height) => modelRaster({ width, height }, cells, cells.scale, cellAt));
  }

  function paintHoles(context: Context, ink: Ink, { toPixel }: Layout) {
    const inSpace = ([distance, elevation]: Vertex): SpacePoint => [distance, 0, elevation];
    const paths = [
      ...holes.value.map(({ name, trace }) => ({ points: trace.map(inSpace), label: name, colour: ink.text })),
      ...(logs.value?.intervals ?? []).map(({ from, to, value }) => ({
        points: [from, to].map(inSpace),
        values: [value],
      })),
    ];
    paintPaths(
      context,
      ink,
      paths,
      ([distance, , z]) => toPixel([distance, z]),
      logs.value?.scale ?? sequentialScale([0, 1]),
    );
    for (const { basement } of holes.value) {
      if (!basement) continue;
      // A bar where a well met the basement, and an arrowhead where it stopped short.
      const [x, y] = toPixel(basement.at);
      const mark = [-5, 0, 5].map((aside): Pixel => [x + aside, basement.isReached ? y : y - Math.abs(aside)]);
      stroke(context, [mark], ink.strong, 2);
    }
  }

  return {
    properties: computed(() => section.value?.properties ?? []),
    legends: computed(() => {
      const cells = section.value?.cells;
      return [
        ...(cells ? [{ scale: cells.scale, label: `${cells.legend.title}, ${cells.legend.unit}` }] : []),
        ...(logs.value ? [{ scale: logs.value.scale, label: `Logs, ${PROPERTIES[logs.value.property].unit}` }] : []),
      ];
    }),
    /** Over the bodies, whose colours would falsify the logs'. */
    paintHoles,
    paint(context: Context, ink: Ink, layout: Layout) {
      clipped(context, layout.box, () => {
        paintRun(context, ink, layout);
        paintPicture(context, layout);
      });
    },
  };
}

export type Backdrop = ReturnType<typeof useBackdrop>;
