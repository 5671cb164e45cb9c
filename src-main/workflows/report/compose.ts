import { isSimulated } from '#main/contract/records';
import { REPORT_SECTIONS, type SectionKey } from '#main/contract/report-layout';
import { listText } from '#main/figures/number-text';
import { cautionsAbout, eachInverted } from '#main/workflows/export/finished-run';
import { caution, facts, subheading, type Block, type NumberedBlock, type Report } from './blocks';
import { pictureOf } from './picture';
import { bodiesSection } from './sections/bodies';
import { comparisonSection } from './sections/comparison';
import { sectionsSection } from './sections/cross-sections';
import { fitSection } from './sections/fit';
import { holesSection } from './sections/holes';
import { limitsSection } from './sections/limits';
import { meshSection } from './sections/mesh';
import { methodSection } from './sections/method';
import { recordSection } from './sections/record';
import { sceneSection, viewsSection } from './sections/scene';
import { slicesSection } from './sections/slices';
import { summarySection } from './sections/summary';
import { surveySection } from './sections/survey';
import { isAppraised, PLANNED_HOLES, trustSection } from './sections/trust';
import { studiesOf, type Materials, type Study } from './study';
import { withUnbrokenFigures } from './typesetting';
import { dateText, kindsOf } from './wording';

type Section = (study: Study, studies: readonly Study[]) => Block[];

/** Told once for each property, under its name if there are two. */
const eachProperty =
  (section: (study: Study) => Block[], isNamed = true): Section =>
  (_, studies) =>
    studies.flatMap((study) => {
      const blocks = section(study);
      return isNamed && studies.length > 1 && blocks.length > 0
        ? [subheading(study.run.legend.title), ...blocks]
        : blocks;
    });

/** One that has nothing to say is left out. */
const SECTIONS: Readonly<Record<SectionKey, Section>> = {
  summary: summarySection,
  notes: ({ layout }) =>
    layout.notes.split(/\n\s*\n/).flatMap((text) => (text.trim() ? [{ type: 'paragraph', text: text.trim() }] : [])),
  survey: surveySection,
  mesh: meshSection,
  method: methodSection,
  fit: fitSection,
  bodies: bodiesSection,
  slices: eachProperty(slicesSection),
  sections: sectionsSection,
  scene: eachProperty(sceneSection, false),
  views: viewsSection,
  holes: holesSection,
  comparison: eachProperty(comparisonSection),
  trust: eachProperty(trustSection),
  limits: limitsSection,
  record: recordSection,
};

/** These are the user's own words, and are left as they were typed. */
const TYPED: readonly SectionKey[] = ['notes', 'views'];

export function composeReport(materials: Materials): Report {
  const { run, layout, logo, date } = materials;
  const picture = logo && pictureOf(logo.name, logo.bytes, 220, 64);
  const studies = studiesOf(materials);
  const counts = { figure: 0, table: 0 };
  const numbered = (block: Block): NumberedBlock => ({
    ...block,
    label: 'caption' in block ? `${block.type === 'table' ? 'Table' : 'Figure'} ${++counts[block.type]}` : '',
  });
  const chapters = materials.sections
    .map((key) => ({ key, blocks: SECTIONS[key](studies[0], studies) }))
    .map(({ key, blocks }) => ({ key, blocks: TYPED.includes(key) ? blocks : blocks.map(withUnbrokenFigures) }))
    .filter(({ blocks }) => blocks.length > 0);
  const titles = { ...REPORT_SECTIONS, ...(studies.some(isAppraised) ? {} : { trust: PLANNED_HOLES }) };
  const simulated = isSimulated(run.inputs);
  const frontispiece = chapters.find(({ key }) => key === 'scene')?.blocks.slice(0, 1) ?? [];
  // No choice of sections hides a caution.
  const cover = [
    facts({
      'Prepared by': layout.author,
      Date: dateText(date),
      Model: `${run.project}, ${run.name}`,
      Coordinates: run.crs ? `${run.crs}, in metres` : 'Metres, in the survey’s own system',
    }),
    ...cautionsAbout(run).map(caution),
    ...frontispiece,
  ];
  return {
    title: layout.title || run.project,
    subtitle: `${eachInverted(run).length > 1 ? 'Joint ' : ''}3-D inversion of ${simulated ? 'simulated ' : ''}${listText(kindsOf(run.surveys))} data`,
    author: layout.author,
    paper: layout.paper,
    logo: picture,
    cover: cover.map((block) => ({ ...block, label: '' })),
    chapters: chapters.map(({ key, blocks }) => ({ title: titles[key], blocks: blocks.map(numbered) })),
  };
}
