import type { BasementSurface } from '#main/contract/basement';
import { isSimulated } from '#main/contract/records';
import { BASEMENT_TITLES, REPORT_SECTIONS, type SectionKey } from '#main/contract/report-layout';
import { listText } from '#main/figures/number-text';
import { cautionsAbout, eachInverted } from '#main/workflows/export/finished-run';
import { caution, facts, paragraph, subheading, type Block, type NumberedBlock, type Report } from './blocks';
import { contextsOf, type ReportInputs, type ReportContext } from './context';
import { pictureOf } from './picture';
import { isAppraised, PLANNED_HOLES, appraisalsSection } from './sections/appraisals';
import { BASEMENT_SECTIONS, depthFigure } from './sections/basement';
import { bodiesSection } from './sections/bodies';
import { comparisonSection } from './sections/comparison';
import { sectionsSection } from './sections/cross-sections';
import { depthsSection } from './sections/depths';
import { fitSection } from './sections/fit';
import { holesSection } from './sections/holes';
import { limitsSection } from './sections/limits';
import { meshSection } from './sections/mesh';
import { methodSection } from './sections/method';
import { profilesSection } from './sections/profiles';
import { recordSection } from './sections/record';
import { unitsSection } from './sections/rock-units';
import { sceneSection, viewsSection } from './sections/scene';
import { slicesSection } from './sections/slices';
import { summarySection } from './sections/summary';
import { surveySection } from './sections/survey';
import { typesetBlock } from './typesetting';
import { dateText, kindsOf } from './wording';

type Section = (context: ReportContext, contexts: readonly ReportContext[]) => Block[];

/** Repeats a section for each property, under its name if there are two. */
const eachProperty =
  (section: (context: ReportContext) => Block[], isNamed = true): Section =>
  (_, contexts) =>
    contexts.flatMap((context) => {
      const blocks = section(context);
      return isNamed && contexts.length > 1 && blocks.length > 0
        ? [subheading(context.run.legend.title), ...blocks]
        : blocks;
    });

/** Those that a run of either kind has. */
const SHARED_SECTIONS = {
  notes: ({ layout }: Pick<ReportInputs, 'layout'>) =>
    layout.notes.split(/\n\s*\n/).flatMap((text) => (text.trim() ? paragraph(text.trim()) : [])),
  survey: surveySection,
  fit: fitSection,
  profiles: profilesSection,
  depths: depthsSection,
  views: viewsSection,
  record: recordSection,
};

/** An empty section is left out. */
const SECTIONS: Readonly<Record<SectionKey, Section>> = {
  ...SHARED_SECTIONS,
  summary: summarySection,
  mesh: meshSection,
  method: methodSection,
  bodies: bodiesSection,
  units: unitsSection,
  slices: eachProperty(slicesSection),
  sections: sectionsSection,
  scene: eachProperty(sceneSection, false),
  holes: holesSection,
  comparison: eachProperty(comparisonSection),
  trust: eachProperty(appraisalsSection),
  limits: limitsSection,
};

/** These are the user's own words, and are left as they were typed. */
const USER_TEXT: readonly SectionKey[] = ['notes', 'views'];

function cellContents(inputs: ReportInputs) {
  const contexts = contextsOf({ ...inputs, compared: inputs.compared.filter(({ basement }) => !basement) });
  return {
    blocksOf: (key: SectionKey) => SECTIONS[key](contexts[0], contexts),
    titles: { ...REPORT_SECTIONS, ...(contexts.some(isAppraised) ? {} : { trust: PLANNED_HOLES }) },
    subject: `${eachInverted(inputs.run).length > 1 ? 'Joint ' : ''}3-D inversion of`,
    frontispiece: undefined,
  };
}

function basementContents(inputs: ReportInputs, surface: BasementSurface) {
  const context = { ...inputs, surface };
  const sections: Partial<Record<SectionKey, (given: typeof context) => Block[]>> = {
    ...SHARED_SECTIONS,
    ...BASEMENT_SECTIONS,
  };
  return {
    blocksOf: (key: SectionKey) => sections[key]?.(context) ?? [],
    titles: BASEMENT_TITLES,
    subject: 'Depth to basement from',
    frontispiece: inputs.sections.includes('slices') ? [depthFigure(context)] : [],
  };
}

function chaptersOf(keys: readonly SectionKey[], blocksOf: (key: SectionKey) => Block[]) {
  return keys
    .map((key) => ({ key, blocks: blocksOf(key) }))
    .map(({ key, blocks }) => ({ key, blocks: USER_TEXT.includes(key) ? blocks : blocks.map(typesetBlock) }))
    .filter(({ blocks }) => blocks.length > 0);
}

/** With its figures and tables numbered. */
function assembled(
  { layout, logo }: Pick<ReportInputs, 'layout' | 'logo'>,
  { project, subtitle, cover }: { project: string; subtitle: string; cover: readonly Block[] },
  chapters: ReturnType<typeof chaptersOf>,
  titles: Readonly<Record<SectionKey, string>>,
): Report {
  const counts = { figure: 0, table: 0 };
  const numbered = (block: Block): NumberedBlock => ({
    ...block,
    label: 'caption' in block ? `${block.type === 'table' ? 'Table' : 'Figure'} ${++counts[block.type]}` : '',
  });
  return {
    title: layout.title || project,
    subtitle,
    author: layout.author,
    paper: layout.paper,
    logo: logo && pictureOf(logo.name, logo.bytes, 220, 64),
    cover: cover.map((block) => ({ ...block, label: '' })),
    chapters: chapters.map(({ key, blocks }) => ({ title: titles[key], blocks: blocks.map(numbered) })),
  };
}

const coordinatesText = (crs?: string) => (crs ? `${crs}, in metres` : 'Metres, in the survey’s own system');

/** Of a project that has profiles, quick depths or fitted bodies, and no run. */
export function composeProfileReport(
  inputs: Pick<ReportInputs, 'layout' | 'logo' | 'profiles' | 'findings' | 'date'> & { project: string; crs?: string },
): Report {
  const { layout, project, date, crs } = inputs;
  const cover = [facts({ 'Prepared by': layout.author, Date: dateText(date), Coordinates: coordinatesText(crs) })];
  const keys = ['notes', 'profiles', 'depths'] as const;
  const chapters = chaptersOf(keys, (key) => SHARED_SECTIONS[key as (typeof keys)[number]](inputs));
  const subtitle = inputs.profiles?.length ? 'Profile modelling' : REPORT_SECTIONS.depths;
  return assembled(inputs, { project, subtitle, cover }, chapters, REPORT_SECTIONS);
}

export function composeReport(inputs: ReportInputs): Report {
  const { run, layout, date } = inputs;
  const { blocksOf, titles, subject, ...contents } = run.basement
    ? basementContents(inputs, run.basement)
    : cellContents(inputs);
  const chapters = chaptersOf(inputs.sections, blocksOf);
  const simulated = isSimulated(run.inputs);
  const frontispiece = contents.frontispiece ?? chapters.find(({ key }) => key === 'scene')?.blocks.slice(0, 1) ?? [];
  // No choice of sections hides a caution.
  const cover = [
    facts({
      'Prepared by': layout.author,
      Date: dateText(date),
      Model: `${run.project}, ${run.name}`,
      Coordinates: coordinatesText(run.crs),
    }),
    ...cautionsAbout(run).map(caution),
    ...frontispiece,
  ];
  const subtitle = `${subject} ${simulated ? 'simulated ' : ''}${listText(kindsOf(run.surveys))} data`;
  return assembled(inputs, { project: run.project, subtitle, cover }, chapters, titles);
}
