import { z } from 'zod';
import { BODY_NOTES, REPORT_LAYOUT } from './delivery';
import { DRILL_PLAN } from './drill-plan';
import { MAP_LAYER, OTHER_MODEL } from './layers';
import { DESIGN } from './simulation';

/** East and north of each vertex. */
const SECTION = z.object({
  vertices: z
    .array(z.tuple([z.number(), z.number()]))
    .min(2)
    .max(100, 'A section can have at most 100 vertices.'),
});

/** Its file `image` is a PNG of it at print resolution. `display` is whatever the window needs to show it again. */
const SAVED_VIEW = z.object({
  view: z.enum(['map', 'section', 'scene']),
  run: z.number().nullable(),
  caption: z.string().max(2000),
  display: z.record(z.string(), z.unknown()),
});

/** The data of each kind of document. */
export const DOCUMENT_DATA = {
  section: SECTION,
  view: SAVED_VIEW,
  layer: MAP_LAYER,
  model: OTHER_MODEL,
  bodies: BODY_NOTES,
  report: REPORT_LAYOUT,
  drilling: DRILL_PLAN,
  design: DESIGN,
};

export type DocumentKind = keyof typeof DOCUMENT_DATA;
export type DocumentData<K extends DocumentKind> = z.infer<(typeof DOCUMENT_DATA)[K]>;
