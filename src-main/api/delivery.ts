// Bodies, exports and reports, as they pass between the window and the services.
import { z } from 'zod';

export const BODY_NOTES = z.object({});
export const REPORT_LAYOUT = z.object({});

export const DELIVERY_CALLS = {};
export type DeliveryResults = object;
/** The calls that change nothing. */
export const DELIVERY_QUERIES: readonly (keyof typeof DELIVERY_CALLS)[] = [];
