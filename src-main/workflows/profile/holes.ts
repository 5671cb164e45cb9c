// Drill holes and wells near a profile, projected onto its plane.
import { desurvey } from '#engine/geometry/desurvey';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { alongLine, type ProfileLine, type Vertex } from '#engine/profile/model';
import type { ProjectedHole } from '#main/contract/profile';
import { wellsOf } from '#main/workflows/basement/inputs';
import { holesOf } from '#main/workflows/inputs/stored-constraints';
import type { NamedFile } from '#main/workflows/inputs/stored-inputs';
import { lengthOf } from './line';

/** In lengths of the line. Holes are shown within this, or within the corridor if that is wider. */
const REACH = 0.05;
const TRACE_STEPS = 24;

/** `topAt` is the elevation from which a well's depth is measured, at a distance along the line. */
export function holesAlong(
  files: readonly NamedFile[],
  { line, corridor }: { readonly line: ProfileLine; readonly corridor: number | null },
  topAt: (distance: number) => number,
): ProjectedHole[] {
  const length = lengthOf(line);
  const reach = Math.max(corridor ?? 0, REACH * length);
  function projected(positions: readonly (readonly number[])[]) {
    const { distances, offsets } = alongLine(line, pointsFrom(positions));
    const [first, last] = rangeOf(distances);
    const offset = offsets.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
    const trace = positions.map(([, , z], i): Vertex => [distances[i], z]);
    return { offset, trace, isNear: Math.abs(offset) <= reach && last >= -reach && first <= length + reach };
  }

  const holes = files.flatMap((file) => (file.kind === 'holes' ? holesOf(file) : []));
  const drilled = holes.flatMap(({ name, collar, deviations, length: depth, samples, susceptibilities = [] }) => {
    const positionAt = desurvey(collar, deviations);
    const steps = deviations.length > 1 ? TRACE_STEPS : 1;
    const { isNear, ...path } = projected(Array.from({ length: steps + 1 }, (_, i) => positionAt((i * depth) / steps)));
    if (!isNear) return [];
    const logs = ([['density', samples] as const, ['susceptibility', susceptibilities] as const] as const)
      .filter(([, own]) => own.length > 0)
      .map(([property, own]) => ({
        property,
        intervals: own.map(({ from: top, to: base, value }) => {
          const [from, to] = projected([positionAt(top), positionAt(base)]).trace;
          return { from, to, value };
        }),
      }));
    return [{ name, ...path, logs }];
  });

  const wells = files.flatMap((file) => (file.control?.role === 'wells' ? wellsOf(file, 0) : []));
  const toBasement = wells.flatMap(({ name, x, y, reached, ...level }): ProjectedHole[] => {
    const { isNear, offset, trace } = projected([[x, y, 0]]);
    const [[distance]] = trace;
    const top = topAt(distance);
    const at: Vertex = [distance, level.elevation ?? top - level.depth!];
    const collar: Vertex = [distance, Math.max(top, at[1])];
    return isNear ? [{ name, offset, trace: [collar, at], logs: [], basement: { at, isReached: reached } }] : [];
  });
  return [...drilled, ...toBasement];
}
