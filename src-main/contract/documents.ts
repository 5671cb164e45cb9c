import { z } from 'zod';
import type { DepthsRecord, FittedBody } from './depths';
import { MAP_LAYER, OTHER_MODEL } from './layers';
import { PROFILE } from './profile';
import { REPORT_LAYOUT } from './report-layout';
import { point2D, textUpTo } from './schema-parts';
import { DESIGN } from './simulation';

/** A section line in plan. */
const SECTION = z.object({
  vertices: z
    .array(point2D)
    .min(2, 'A section needs two vertices.')
    .max(100, 'A section can have at most 100 vertices.'),
});

/** Its file `image` is a PNG of it at print resolution. `display` is whatever the window needs to show it again. */
const SAVED_VIEW = z.object({
  view: z.enum(['map', 'section', 'scene']),
  run: z.number().nullable(),
  caption: textUpTo('A caption', 2000),
  /** A sentence on the cut-off that its picture was drawn at. */
  cutOff: z.string().max(300).optional(),
  display: z.record(z.string(), z.unknown()),
});

/** The data of each kind of document. */
export const DOCUMENT_DATA = {
  section: SECTION,
  view: SAVED_VIEW,
  layer: MAP_LAYER,
  model: OTHER_MODEL,
  report: REPORT_LAYOUT,
  design: DESIGN,
  profile: PROFILE,
  // Only a job makes these.
  depths: z.custom<DepthsRecord>(),
  body: z.custom<FittedBody>(),
};

export type DocumentKind = keyof typeof DOCUMENT_DATA;
export type DocumentData<K extends DocumentKind> = z.infer<(typeof DOCUMENT_DATA)[K]>;
