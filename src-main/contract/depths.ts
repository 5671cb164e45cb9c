// Quick depths and fitted bodies, which a project keeps as documents.
import { z } from 'zod';
import { DEPTH_METHOD_NAMES, type DepthMethod } from '#engine/depths/methods';
import { BODY_SHAPE_NAMES } from '#engine/geometry/simple-body';
import { action, id, nothing, query } from './call';
import type { Download } from './export-formats';
import type { Component } from './quantities';
import { numberWithin, point2D, polygonOf, positiveNumber } from './schema-parts';

export { DEPTH_METHOD_NAMES, DEPTH_METHODS, SOLUTION_KEYS, SOURCE_MODELS } from '#engine/depths/methods';
export type { DepthMethod, Solutions } from '#engine/depths/methods';
export type { Estimate, FittedAnomaly, FittedBody, TestHole } from '#engine/parametric/fitted-body';

/** Its files are the columns of its `Solutions`. Those of a fitted body are the `readings` of its `FittedAnomaly`. */
export interface DepthsRecord {
  readonly method: DepthMethod;
  /** If it was given. */
  readonly index?: number;
  readonly survey: string;
  readonly component: Component;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** What each kind of document exports as. */
export const FINDING_FORMATS = {
  depths: ['csv', 'xlsx', 'shp', 'geojson', 'kml'],
  body: ['csv', 'dxf', 'obj'],
} as const;
export type FindingFormat = (typeof FINDING_FORMATS)[keyof typeof FINDING_FORMATS][number];

export const DEPTH_CALLS = {
  /** Each gives the new document, or null if it was stopped. They use the next run's terrain and its settings for data. */
  'depths.find': action(
    z.object({
      survey: id,
      method: z.enum(DEPTH_METHOD_NAMES),
      index: numberWithin('The structural index', -1, 3).optional(),
      window: positiveNumber('The window’s width', 'metres').optional(),
    }),
  ).gives<number | null>(),
  'body.fit': action(
    z.object({ survey: id, shape: z.enum(BODY_SHAPE_NAMES), area: polygonOf(point2D, 5000).optional() }),
  ).gives<number | null>(),
  'depths.stop': query(nothing),
  /** Makes it a region of the next run. */
  'body.send': action(z.object({ id, isFixed: z.boolean() })).gives<number>(),
  'depths.export': query(
    z.object({ id, format: z.enum([...FINDING_FORMATS.depths, ...FINDING_FORMATS.body]) }),
  ).gives<Download>(),
};
