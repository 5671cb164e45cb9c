import { z } from 'zod';
import { TOOL_NAMES, type ToolName } from '#engine/lab/tools/names';
import type { ToolMap } from '#engine/lab/tools/subject';
import type { Findings, ToolChart, ToolField } from '#engine/lab/tools/tool';

export type { Findings, ToolChart, ToolField, ToolMap, ToolName };

export interface ToolDescription {
  readonly name: ToolName;
  readonly label: string;
  readonly help: string;
  readonly fields: readonly ToolField[];
}

export const SOLVER_CALLS = {
  'tools.list': z.object({}),
  /** On the problem of the next run. It cancels any tool that is running. */
  'tools.run': z.object({ name: z.enum(TOOL_NAMES), options: z.record(z.string(), z.unknown()) }),
  'tools.stage': z.object({}),
  'tools.stop': z.object({}),
};

export interface SolverResults {
  'tools.list': ToolDescription[];
  /** Null if it was cancelled. */
  'tools.run': Findings | null;
  'tools.stage': string;
}

/** The calls that change nothing. */
export const SOLVER_QUERIES = Object.keys(SOLVER_CALLS) as (keyof typeof SOLVER_CALLS)[];
