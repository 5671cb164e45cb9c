import { z } from 'zod';
import { TOOL_NAMES, type ToolName } from '#engine/lab/tools/names';
import type { ToolMap } from '#engine/lab/tools/tool-setup';
import type { Findings, ToolChart, ToolField } from '#engine/lab/tools/tool';
import { nothing, query } from './call';
import { typedValues } from './schema-parts';

export type { Findings, ToolChart, ToolField, ToolMap, ToolName };

export interface ToolDescription {
  readonly name: ToolName;
  readonly label: string;
  readonly help: string;
  readonly fields: readonly ToolField[];
}

export const TOOL_CALLS = {
  'tools.list': query(nothing).gives<ToolDescription[]>(),
  /** Runs a tool on the next run's problem. It cancels any tool that is running, which then gives null. */
  'tools.run': query(z.object({ name: z.enum(TOOL_NAMES), options: typedValues })).gives<Findings | null>(),
  'tools.stage': query(nothing).gives<string>(),
  'tools.stop': query(nothing),
};
