import { REPORT_SECTIONS, type SectionKey } from '../api/report-layout';
import { cautionsAbout } from '../delivery/finished-run';
import { caution, facts, type Block, type NumberedBlock, type Report } from './blocks';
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
import { trustSection } from './sections/trust';
import { studyOf, type Materials, type Study } from './study';
import { dateText } from './wording';

/** One that has nothing to say is left out. */
const SECTIONS: Readonly<Record<SectionKey, (study: Study) => Block[]>> = {
  summary: summarySection,
  notes: ({ layout }) =>
    layout.notes.split(/\n\s*\n/).flatMap((text) => (text.trim() ? [{ type: 'paragraph', text: text.trim() }] : [])),
  survey: surveySection,
  mesh: meshSection,
  method: methodSection,
  fit: fitSection,
  bodies: bodiesSection,
  slices: slicesSection,
  sections: sectionsSection,
  scene: sceneSection,
  views: viewsSection,
  holes: holesSection,
  comparison: comparisonSection,
  trust: trustSection,
  limits: limitsSection,
  record: recordSection,
};

export function composeReport(materials: Materials): Report {
  const { run, layout, logo, date } = materials;
  const picture = logo && pictureOf(logo.name, logo.bytes, 220, 64);
  const study = studyOf(materials);
  const counts = { figure: 0, table: 0 };
  const numbered = (block: Block): NumberedBlock => ({
    ...block,
    label: 'caption' in block ? `${block.type === 'table' ? 'Table' : 'Figure'} ${++counts[block.type]}` : '',
  });
  const chapters = materials.sections
    .map((key) => ({ key, blocks: SECTIONS[key](study) }))
    .filter(({ blocks }) => blocks.length > 0);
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
    subtitle: '3-D inversion of gravity data',
    author: layout.author,
    paper: layout.paper,
    logo: picture,
    cover: cover.map((block) => ({ ...block, label: '' })),
    chapters: chapters.map(({ key, blocks }) => ({ title: REPORT_SECTIONS[key], blocks: blocks.map(numbered) })),
  };
}
