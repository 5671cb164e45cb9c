import { z } from 'zod';
import { PROPERTY_NAMES } from './quantities';
import { textUpTo } from './schema-parts';

export const REPORT_SECTIONS = {
  summary: 'Summary',
  notes: 'Notes',
  survey: 'Survey and processing',
  mesh: 'Mesh and constraints',
  method: 'Method',
  fit: 'Fit to the data',
  bodies: 'Bodies',
  units: 'Rock units',
  slices: 'Depth slices',
  sections: 'Sections',
  profiles: 'Profile models',
  depths: 'Quick depths and fitted bodies',
  scene: 'The model in 3-D',
  views: 'Selected views',
  holes: 'Drill holes against the model',
  comparison: 'Comparison of runs',
  trust: 'How far to trust the model',
  limits: 'Limits of the interpretation',
  record: 'Record of the run',
} as const;

export type SectionKey = keyof typeof REPORT_SECTIONS;

/** What a run for basement has in their place. Those with no title do not apply to it. */
export const BASEMENT_TITLES: Readonly<Record<SectionKey, string>> = {
  ...REPORT_SECTIONS,
  mesh: 'Constraints on the surface',
  slices: 'Depth to basement',
  holes: 'Wells and the blind test',
  ...{ bodies: '', units: '', scene: '', trust: '' },
};

export const SECTION_KEYS = Object.keys(REPORT_SECTIONS) as SectionKey[];
export const PAPERS = ['A4', 'Letter'] as const;
export const REPORT_FORMATS = ['html', 'pdf', 'docx'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];
const MAX_COMPARED_RUNS = 5;

const id = z.number().int().positive('Runs are numbered from 1.');

const choices = <K extends z.ZodType>(key: K) => z.array(z.object({ key, on: z.boolean() })).max(1000);

/** The document's file `logo`, if it has one, is a PNG or JPEG. What is empty or null is automatic. */
export const REPORT_LAYOUT = z.object({
  title: textUpTo('A title', 200).default(''),
  author: textUpTo('An author', 200).default(''),
  notes: textUpTo('The notes', 20_000).default(''),
  paper: z.enum(PAPERS).default('A4'),
  run: id.nullable().default(null),
  compared: z.array(id).max(MAX_COMPARED_RUNS, `At most ${MAX_COMPARED_RUNS} other runs can be compared.`).default([]),
  /** For a joint run, the one property to report. */
  property: z.enum(PROPERTY_NAMES).nullable().default(null),
  /** Whether the figures fade the cells below the depth of investigation, if that was mapped. */
  fades: z.boolean().default(true),
  sections: choices(z.enum(SECTION_KEYS)).default([]),
  /** Saved views and saved section lines, by their documents' ids. */
  views: choices(id).default([]),
  lines: choices(id).default([]),
});

export type ReportLayout = z.infer<typeof REPORT_LAYOUT>;
