import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '#engine/base/input-error';
import { invertedAmong } from '#main/contract/cell-properties';
import { SOLUTION_KEYS, type DepthsRecord, type FittedBody, type Solutions } from '#main/contract/depths';
import type { ArrayHash, PackedArrays } from '#main/contract/packed-array';
import { crsOf, isOriginal, type DocumentItem } from '#main/contract/records';
import { EngineCache } from '#main/runtime/engine-cache';
import { digestOf } from '#main/runtime/file-identity';
import { builtFile, VERSION } from '#main/runtime/installation';
import { unpack } from '#main/runtime/packing';
import { cautionsAbout, openRun, type PackedRun } from '#main/workflows/export/finished-run';
import { rockSamplesOf } from '#main/workflows/inputs/logged-units';
import { modelled } from '#main/workflows/profile/modelling';
import { storedData, type StoredProfile } from '#main/workflows/profile/stored';
import type { Drawing, Report } from './blocks';
import { composeProfileReport, composeReport } from './compose';
import type { ReportInputs } from './context';
import { RASTER_SCALE } from './figures/svg';
import { writeHtml, type FontSubset } from './html';
import type { ReportedFinding } from './sections/depths';
import type { ReportedProfile } from './sections/profiles';

export interface ReportRequest extends Pick<ReportInputs, 'layout' | 'sections' | 'lines'> {
  readonly format: 'html' | 'docx';
  readonly run: PackedRun;
  readonly compared: readonly PackedRun[];
  readonly views: readonly { readonly name: string; readonly caption: string; readonly image: ArrayHash }[];
  /** One in the project, or else a file. */
  readonly logo?: ArrayHash | ReportInputs['logo'];
  readonly profiles?: readonly StoredProfile[];
  /** Quick depths and fitted bodies. */
  readonly findings?: readonly DocumentItem[];
  /** The pictures, the depth solutions, the run's original files, and its holes if it has rock units. */
  readonly arrays: PackedArrays;
}

/** Of a project that has profiles, quick depths or fitted bodies, and no run. */
export type ProfileReportRequest = Pick<
  ReportRequest,
  'format' | 'layout' | 'profiles' | 'findings' | 'logo' | 'arrays'
> & {
  readonly project: string;
  readonly run?: undefined;
  /** Of the project's inputs. */
  readonly crs?: string;
};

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

function reportedProfile(stored: StoredProfile, engineCache: EngineCache): ReportedProfile {
  try {
    return modelled(stored.name, stored.profile, storedData(stored, engineCache));
  } catch (error) {
    if (error instanceof InputError) return { name: stored.name, fault: error.message };
    throw error;
  }
}

function reportedFinding({ kind, name, data, files }: DocumentItem, arrays: PackedArrays): ReportedFinding {
  if (kind === 'body') return { name, fitted: data as FittedBody };
  const solutions = Object.fromEntries(SOLUTION_KEYS.map((key) => [key, unpack(arrays, files[key])])) as Solutions;
  return { name, record: data as DepthsRecord, solutions };
}

async function written(report: Report, format: ReportRequest['format']): Promise<Uint8Array> {
  const fonts = readFonts();
  return format === 'html'
    ? Buffer.from(writeHtml(report, fonts))
    : (await import('./docx')).writeDocx(report, await rasteriser(fonts));
}

export async function writeReport(request: ReportRequest | ProfileReportRequest, engineCache = new EngineCache()) {
  const { format, arrays, logo, profiles: stored = [] } = request;
  const bytesOf = (hash: ArrayHash) => unpack<'u8'>(arrays, hash);
  const profiles = stored.map((one) => reportedProfile(one, engineCache));
  const faults = profiles.flatMap((one) => ('fault' in one ? one.fault : []));
  const shared = {
    ...{ profiles, date: new Date() },
    findings: request.findings?.map((one) => reportedFinding(one, arrays)),
    logo: typeof logo === 'string' ? { name: 'The report’s logo', bytes: bytesOf(logo) } : logo,
  };
  if (!request.run) {
    const crs = crsOf(stored.flatMap(({ inputs }) => inputs)) ?? request.crs;
    return { bytes: await written(composeProfileReport({ ...request, ...shared, crs }), format), warnings: faults };
  }
  const checksums = request.run.inputs.flatMap(({ data }) =>
    Object.entries(data.arrays)
      .filter(([key]) => isOriginal(key))
      .map(([key, hash]) => ({ file: key.slice('file:'.length) || data.fileName, sha256: digestOf(bytesOf(hash)) })),
  );
  const report = composeReport({
    ...request,
    run: openRun(request.run),
    compared: request.compared.map((run) => openRun(run)),
    rockSamples: request.run.result.units && rockSamplesOf({ inputs: request.run.inputs, arrays }),
    views: request.views.map((view) => ({ ...view, image: bytesOf(view.image) })),
    ...{ ...shared, checksums, version: VERSION },
  });
  const bytes = await written(report, format);
  const reported = invertedAmong(request.run.result.properties).filter(
    (name) => name === (request.layout.property ?? name),
  );
  const unlike = request.compared.flatMap(({ name, result }) => {
    if (Boolean(result.basement) !== Boolean(request.run.result.basement))
      return `${name} is not compared, since only one of the two runs is for depth to basement.`;
    const isAlike = result.basement ?? invertedAmong(result.properties).some((one) => reported.includes(one));
    return isAlike ? [] : `${name} has no ${reported.join(' or ')}, so it is not compared.`;
  });
  return { bytes, warnings: [...[request.run, ...request.compared].flatMap(cautionsAbout), ...unlike, ...faults] };
}
