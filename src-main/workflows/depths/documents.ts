// Quick depths and fitted bodies, as a project's documents.
import type { DepthChoices, findDepths } from '#engine/depths/index';
import { BODY_SHAPES } from '#engine/geometry/simple-body';
import { DEPTH_METHODS, type DepthsRecord, type FittedAnomaly } from '#main/contract/depths';
import { packFiles } from '#main/runtime/packing';
import { forWindow } from '#main/workflows/run/message-wording';

export function depthsDocument({ method, index }: DepthChoices, found: ReturnType<typeof findDepths>) {
  const { name: survey, component, solutions, notes, warnings } = found;
  const data: DepthsRecord = forWindow({ method, index, survey, component, notes, warnings });
  return {
    kind: 'depths' as const,
    title: DEPTH_METHODS[method].title,
    data,
    count: solutions.x.length,
    ...packFiles(solutions),
  };
}

export const bodyDocument = ({ record, readings }: FittedAnomaly) => ({
  kind: 'body' as const,
  title: BODY_SHAPES[record.body.shape].label,
  data: forWindow(record),
  ...packFiles(readings),
});

export type Finding = ReturnType<typeof depthsDocument | typeof bodyDocument>;
