import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { invertedAmong } from '#main/contract/cell-properties';
import type { ArrayHash, PackedArrays } from '#main/contract/packed-array';
import { isOriginal } from '#main/contract/records';
import { digestOf } from '#main/runtime/file-identity';
import { builtFile, VERSION } from '#main/runtime/installation';
import { unpack } from '#main/runtime/packing';
import { cautionsAbout, openRun, type PackedRun } from '#main/workflows/export/finished-run';
import type { Drawing } from './blocks';
import { composeReport } from './compose';
import type { ReportInputs } from './context';
import { RASTER_SCALE } from './figures/svg';
import { writeHtml, type FontSubset } from './html';

export interface ReportRequest extends Pick<ReportInputs, 'layout' | 'sections' | 'lines'> {
  readonly format: 'html' | 'docx';
  readonly run: PackedRun;
  readonly compared: readonly PackedRun[];
  readonly views: readonly { readonly name: string; readonly caption: string; readonly image: ArrayHash }[];
  /** One in the project, or else a file. */
  readonly logo?: ArrayHash | ReportInputs['logo'];
  /** The pictures, and the run's original files. */
  readonly arrays: PackedArrays;
}

function readFonts(): FontSubset[] {
  const ranges = JSON.parse(readFileSync(builtFile('node', 'fonts', 'unicode.json'), 'utf8')) as Record<string, string>;
  return Object.entries(ranges).map(([subset, range]) => ({
    range,
    bytes: readFileSync(builtFile('node', 'fonts', `${subset}.woff2`)),
  }));
}

let resvgReady: Promise<void> | undefined;

async function rasteriser(fonts: readonly FontSubset[]): Promise<(drawing: Drawing) => Uint8Array> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await (resvgReady ??= initWasm(
    readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')),
  ));
  // The first has the Latin letters, and the others stand in for what it lacks.
  const font = { fontBuffers: fonts.map(({ bytes }) => bytes).toReversed(), defaultFontFamily: 'Inter' };
  return ({ svg }) => {
    const renderer = new Resvg(svg, { font, background: 'white', fitTo: { mode: 'zoom', value: RASTER_SCALE } });
    const image = renderer.render();
    const png = image.asPng();
    image.free();
    renderer.free();
    return png;
  };
}

export async function writeReport({ format, arrays, logo, ...request }: ReportRequest) {
  const bytesOf = (hash: ArrayHash) => unpack<'u8'>(arrays, hash);
  const checksums = request.run.inputs.flatMap(({ data }) =>
    Object.entries(data.arrays)
      .filter(([key]) => isOriginal(key))
      .map(([key, hash]) => ({ file: key.slice('file:'.length) || data.fileName, sha256: digestOf(bytesOf(hash)) })),
  );
  const report = composeReport({
    ...request,
    run: openRun(request.run),
    compared: request.compared.map((run) => openRun(run)),
    views: request.views.map((view) => ({ ...view, image: bytesOf(view.image) })),
    logo: typeof logo === 'string' ? { name: 'The report’s logo', bytes: bytesOf(logo) } : logo,
    ...{ checksums, date: new Date(), version: VERSION },
  });
  const fonts = readFonts();
  const bytes: Uint8Array =
    format === 'html'
      ? Buffer.from(writeHtml(report, fonts))
      : await (await import('./docx')).writeDocx(report, await rasteriser(fonts));
  const reported = invertedAmong(request.run.result.properties).filter(
    (name) => name === (request.layout.property ?? name),
  );
  const unlike = request.compared.flatMap(({ name, result }) => {
    if (Boolean(result.basement) !== Boolean(request.run.result.basement))
      return `${name} is not compared, since only one of the two runs is for depth to basement.`;
    const isAlike = result.basement ?? invertedAmong(result.properties).some((one) => reported.includes(one));
    return isAlike ? [] : `${name} has no ${reported.join(' or ')}, so it is not compared.`;
  });
  return { bytes, warnings: [...[request.run, ...request.compared].flatMap(cautionsAbout), ...unlike] };
}
