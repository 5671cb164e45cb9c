import {
  AlignmentType,
  BorderStyle,
  Document,
  Footer,
  HeadingLevel,
  ImageRun,
  LevelFormat,
  Packer,
  PageNumber,
  Paragraph,
  ShadingType,
  Table,
  TableBorders,
  TableCell,
  TableLayoutType,
  TableOfContents,
  TableRow,
  TabStopType,
  TextRun,
  WidthType,
  type IParagraphOptions,
  type IRunOptions,
} from 'docx';
import { estimatePageNumbers } from 'docx/layout';
import { printable } from '#main/formats/text/markup';
import {
  headOf,
  INK,
  MARGIN_MM,
  MAX_UNSPLIT_ROWS,
  textColumn,
  type Drawing,
  type NumberedBlock,
  type Picture,
  type Report,
  type TableColumn,
} from './blocks';
import { columnWidthsOf } from './typesetting';

// Lengths are in twentieths of a point, and type sizes in half points.
const PAPERS = { A4: { width: 11906, height: 16838 }, Letter: { width: 12240, height: 15840 } };
const MARGIN = Math.round((MARGIN_MM * 1440) / 25.4);

const colour = (name: keyof typeof INK) => INK[name].slice(1);
const rule = (name: keyof typeof INK, size = 4, space = 0) => ({
  style: BorderStyle.SINGLE,
  color: colour(name),
  size,
  space,
});
const tint = (name: keyof typeof INK) => ({ type: ShadingType.CLEAR, fill: colour(name) });
const style = (id: string, run: object, paragraph: object) => ({
  id,
  name: id,
  basedOn: 'Normal',
  quickFormat: true,
  run,
  paragraph,
});

const STYLES = {
  default: {
    document: { run: { font: 'Calibri', size: 21, color: colour('text'), language: { value: 'en-GB' } } },
    title: { run: { size: 56, bold: true }, paragraph: { spacing: { before: 240, after: 40 } } },
    heading1: {
      run: { size: 30, bold: true, color: colour('accent') },
      paragraph: {
        keepNext: true,
        outlineLevel: 0,
        spacing: { before: 360, after: 140 },
        border: { bottom: rule('rule', 4, 2) },
      },
    },
    heading2: {
      run: { size: 23, bold: true, color: colour('text') },
      paragraph: { keepNext: true, outlineLevel: 1, spacing: { before: 220, after: 80 } },
    },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true, paragraph: { spacing: { after: 120 } } },
    style('Subtitle', { size: 30, color: colour('accent') }, { spacing: { after: 240 } }),
    style('Caption', { size: 18, color: colour('muted') }, { keepLines: true, spacing: { before: 60, after: 200 } }),
    style('Cell', { size: 18 }, { spacing: { before: 40, after: 40 } }),
    { ...style('TOC1', {}, { spacing: { after: 0 } }), name: 'toc 1' },
    style(
      'Caution',
      { size: 20 },
      {
        shading: tint('cautionTint'),
        border: { left: rule('caution', 18, 6) },
        indent: { left: 160 },
        keepLines: true,
      },
    ),
  ],
};

const list = (
  reference: string,
  format: (typeof LevelFormat)[keyof typeof LevelFormat],
  text: string,
  indent: number,
) => ({
  reference,
  levels: [{ level: 0, format, text, style: { paragraph: { indent: { left: indent, hanging: indent } } } }],
});

const runs = (text: string, options: IRunOptions = {}) =>
  printable(text)
    .split('\n')
    .map((line, at) => new TextRun({ ...options, text: line, break: at > 0 ? 1 : 0 }));
const paragraph = (text: string, options: IParagraphOptions = {}) =>
  new Paragraph({ ...options, children: runs(text) });

const caption = (head: string, text: string, options: IParagraphOptions = {}) =>
  new Paragraph({
    ...options,
    style: 'Caption',
    children: [...runs(head && `${head} `, { bold: true, color: colour('text') }), ...runs(text)],
  });

const pictureRun = ({ type, bytes, width, height }: Picture, description: string) =>
  new ImageRun({
    type,
    data: bytes,
    transformation: { width, height },
    altText: { name: 'Picture', description: printable(description) },
  });

/** With no titles, it is a list of facts. */
function table(
  columns: readonly TableColumn[],
  rows: readonly (readonly string[])[],
  width: number,
): (Table | Paragraph)[] {
  const columnWidths = columnWidthsOf(columns, rows).map((share) => Math.floor(share * width));
  const hasTitles = columns.some(({ title }) => title);
  const all = hasTitles ? [columns.map(({ title }) => title), ...rows] : rows;
  const tableRows = all.map((cells, row) => {
    const isHead = hasTitles && row === 0;
    const keepNext = isHead || (rows.length <= MAX_UNSPLIT_ROWS && row + 1 < all.length);
    const children = cells.map((text, at) => {
      const look = isHead ? { bold: true } : hasTitles ? {} : { size: 20, color: colour(at === 0 ? 'muted' : 'text') };
      const alignment = columns[at].isNumber ? AlignmentType.RIGHT : AlignmentType.LEFT;
      return new TableCell({
        width: { size: columnWidths[at], type: WidthType.DXA },
        shading: isHead ? tint('tint') : undefined,
        children: [new Paragraph({ style: 'Cell', alignment, keepNext, children: runs(text, look) })],
      });
    });
    return new TableRow({ children, cantSplit: true, tableHeader: isHead || undefined });
  });
  const borders = {
    ...TableBorders.NONE,
    bottom: rule('rule'),
    insideHorizontal: rule('rule'),
    ...(hasTitles && { top: rule('accent') }),
  };
  return [
    new Table({
      rows: tableRows,
      columnWidths,
      borders,
      width: { size: width, type: WidthType.DXA },
      layout: TableLayoutType.FIXED,
      margins: { left: 80, right: 80 },
    }),
    new Paragraph({ spacing: { after: 0, line: 160, lineRule: 'exact' } }),
  ];
}

/** `rasterise` gives a drawing as a PNG, which every word processor shows alike. */
export function writeDocx(report: Report, rasterise: (drawing: Drawing) => Uint8Array): Promise<Uint8Array> {
  const { title, subtitle, author, logo, cover, chapters } = report;
  const size = PAPERS[report.paper];
  const width = size.width - 2 * MARGIN;

  function contentOf(block: NumberedBlock, at: number, all: readonly NumberedBlock[]): (Table | Paragraph)[] {
    switch (block.type) {
      case 'paragraph':
        return [paragraph(block.text, { style: 'Normal', keepNext: ['facts', 'table'].includes(all[at + 1]?.type) })];
      case 'caution':
        return [paragraph(block.text, { style: 'Caution' })];
      case 'subheading':
        return [paragraph(block.text, { heading: HeadingLevel.HEADING_2 })];
      case 'list':
        return block.items.map((item) =>
          paragraph(item, { style: 'Normal', numbering: { reference: 'bullets', level: 0 } }),
        );
      case 'facts':
        return table([textColumn('', 27), textColumn('', 73)], block.rows, width);
      case 'table':
        return [
          caption(headOf(block), block.caption, { keepNext: true, spacing: { after: 80 } }),
          ...table(block.columns, block.rows, width),
        ];
      case 'figure': {
        const { image } = block;
        const picture = 'svg' in image ? { ...image, type: 'png' as const, bytes: rasterise(image) } : image;
        const placing = { alignment: AlignmentType.CENTER, keepNext: true, spacing: { before: 120, after: 0 } };
        return [
          new Paragraph({ ...placing, children: [pictureRun(picture, block.caption)] }),
          caption(headOf(block), block.caption),
        ];
      }
    }
  }

  const footer = new Paragraph({
    style: 'Caption',
    tabStops: [{ type: TabStopType.RIGHT, position: width }],
    children: [
      ...runs(title.slice(0, 90)),
      new TextRun({ children: ['\tPage ', PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES] }),
    ],
  });
  const properties = {
    page: { size, margin: { top: MARGIN, bottom: MARGIN, left: MARGIN, right: MARGIN, footer: 400 } },
  };
  const front = [
    new Paragraph({ border: { top: rule('accent', 36, 12) }, children: logo ? [pictureRun(logo, 'Logo')] : [] }),
    paragraph(title, { heading: HeadingLevel.TITLE }),
    paragraph(subtitle, { style: 'Subtitle' }),
    ...cover.flatMap(contentOf),
    new Paragraph({ spacing: { after: 60 }, children: runs('Contents', { bold: true, size: 23 }) }),
    new TableOfContents('Contents', { hyperlink: true, headingStyleRange: '1-1' }),
  ];
  const text = chapters.flatMap((chapter) => [
    paragraph(chapter.title, { heading: HeadingLevel.HEADING_1, numbering: { reference: 'chapters', level: 0 } }),
    ...chapter.blocks.flatMap(contentOf),
  ]);
  return Packer.toBuffer(
    new Document({
      title: printable(title),
      ...{ creator: printable(author) || 'Plumbline', lastModifiedBy: 'Plumbline' },
      styles: STYLES,
      pageNumbers: estimatePageNumbers,
      numbering: {
        config: [list('bullets', LevelFormat.BULLET, '•', 280), list('chapters', LevelFormat.DECIMAL, '%1', 520)],
      },
      sections: [
        { properties, children: front },
        { properties, children: text, footers: { default: new Footer({ children: [footer] }) } },
      ],
    }),
  );
}
