/** Each is also a command. They are apart from the tools, so that listing them loads nothing. */
export const TOOL_NAMES = [
  'compare-solvers',
  'compare-rules',
  'noise',
  'quick-look',
  'spectrum',
  'fit-body',
  'grid',
  'compare-gridding',
] as const;

export type ToolName = (typeof TOOL_NAMES)[number];
