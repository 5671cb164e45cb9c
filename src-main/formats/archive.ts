import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError } from '#engine/base/input-error';
import { LIMITS } from './limits';
import { plural, type SourceFile } from './source';

export function requireSize(name: string, bytes: number, state = 'is'): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(
      `${name} ${state} larger than ${LIMITS.fileBytes / 2 ** 20} MiB, which is the limit. Split it, or crop it to the area of interest.`,
    );
  }
}

const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isZip = (bytes: Uint8Array) => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;

/** The half of a two-file format that describes the other. */
const HEADER = /\.(dfn|ers)$/i;
/** Files that travel with data and hold none. */
const SIDECAR = /\.(des|met|prj|gi|xml|tfw|pdf)$/i;

export const baseName = (path: string) => path.replace(/^.*[\\/]/, '');

function orRefusal<T>(name: string, unpack: () => T): T {
  try {
    return unpack();
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as { code?: unknown }).code === 'ERR_BUFFER_TOO_LARGE')
      requireSize(name, Infinity, 'unpacks to something');
    throw new InputError(`${name} is a damaged or incomplete archive. Copy or download it again.`);
  }
}

/** What a zip file holds, without unpacking it. Nothing, for any other file. */
export function zipMembers({ name, bytes }: SourceFile): { path: string; size: number }[] {
  const members: { path: string; size: number }[] = [];
  const filter = ({ name: path, originalSize: size }: UnzipFileInfo) => {
    if (members.push({ path, size }) > LIMITS.archiveMembers)
      throw new InputError(`${name} holds more than ${plural(LIMITS.archiveMembers, 'file')}, which is the limit.`);
    return false;
  };
  if (isZip(bytes)) orRefusal(name, () => unzipSync(bytes, { filter }));
  return members.filter(({ path }) => !/\/$|^__MACOSX\/|(^|\/)\./.test(path));
}

/** A member's checksum as the zip's directory gives it, 30 bytes before the last mention of its path. */
function statedChecksum(bytes: Uint8Array, path: string): number | undefined {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = Buffer.byteLength(path);
  for (let at = zip.lastIndexOf(path); at >= 46; at = zip.lastIndexOf(path, at - 1)) {
    if (zip.readUInt32LE(at - 46) === 0x02014b50 && zip.readUInt16LE(at - 18) === length)
      return zip.readUInt32LE(at - 30);
  }
  return undefined;
}

/** Early releases of Node 20 have no crc32, but gzip ends with one. */
function checksum(bytes: Uint8Array): number {
  const stored = gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}

/** Some members of a zip file. fflate checks nothing, and a damaged member can unpack to wrong digits. */
export function unzipped({ name, bytes }: SourceFile, paths: readonly string[]): Record<string, Uint8Array> {
  return orRefusal(name, () => {
    let total = 0;
    const filter = (member: UnzipFileInfo) => {
      if (!paths.includes(member.name)) return false;
      requireSize(name, (total += member.originalSize), 'unpacks to something');
      return true;
    };
    const files = unzipSync(bytes, { filter });
    for (const path of paths) {
      const actual = checksum(files[path]);
      if (actual !== (statedChecksum(bytes, path) ?? actual)) throw new Error('Wrong checksum');
    }
    return files;
  });
}

function fromZip(file: SourceFile): SourceFile {
  const paths = zipMembers(file).map(({ path }) => path);
  if (paths.includes('[Content_Types].xml') || paths.includes('mimetype'))
    throw new InputError(`${file.name} is a spreadsheet or document that cannot be read here. Save the table as CSV.`);
  if (paths.length === 1) return { ...file, bytes: unzipped(file, paths)[paths[0]] };

  const data = paths.filter((path) => !SIDECAR.test(path));
  const headers = data.filter((path) => HEADER.test(path));
  const mains = headers.length > 0 ? headers : data;
  if (mains.length !== 1 || paths.length > 20)
    throw new InputError(`${file.name} holds ${paths.length} files. Unpack it, and choose one.`);
  const files = unzipped(file, paths);
  const member = (path: string) => ({ name: baseName(path), bytes: files[path] });
  return { ...member(mains[0]), companions: paths.filter((path) => path !== mains[0]).map(member) };
}

/** The content of a gzip or zip file; any other file as it is. A zip may hold a file with its companions. */
export function unpack(file: SourceFile): SourceFile {
  const { name, bytes } = file;
  requireSize(name, bytes.length);
  if (isZip(bytes)) return fromZip(file);
  if (!isGzip(bytes)) return file;
  return { ...file, bytes: orRefusal(name, () => gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes })) };
}
