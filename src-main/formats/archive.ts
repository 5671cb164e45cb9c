import { crc32, gunzipSync } from 'node:zlib';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { LIMITS } from './limits';
import { type SourceFile } from './source';

export function requireSize(name: string, bytes: number, state = 'is'): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(
      `${name} ${state} larger than ${LIMITS.fileBytes / 2 ** 20} MiB, which is the limit. Split it, or crop it to the area of interest.`,
    );
  }
}

const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isZip = (bytes: Uint8Array) => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
export const isArchive = ({ bytes }: SourceFile) => isZip(bytes) || isGzip(bytes);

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
      throw new InputError(`${name} holds more than ${counted(LIMITS.archiveMembers, 'file')}, which is the limit.`);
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
      const actual = crc32(files[path]);
      if (actual !== (statedChecksum(bytes, path) ?? actual)) throw new Error('Wrong checksum');
    }
    return files;
  });
}

/** Word, Excel and OpenDocument files are zip files too. */
export const isOfficeDocument = (paths: readonly string[]) =>
  paths.includes('[Content_Types].xml') || paths.includes('mimetype');

/** The content of a gzip file, or of a zip file with one member. Any other file is returned as it is. */
export function unpack(file: SourceFile): SourceFile {
  const { name, bytes, companions } = file;
  requireSize(name, bytes.length);
  if (isGzip(bytes))
    return { name, companions, bytes: orRefusal(name, () => gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes })) };
  if (!isZip(bytes)) return file;
  const paths = zipMembers(file).map(({ path }) => path);
  if (isOfficeDocument(paths))
    throw new InputError(`${name} is a spreadsheet or document that cannot be read here. Save the table as CSV.`);
  if (paths.length !== 1) throw new InputError(`${name} holds ${paths.length} files. Unpack it, and choose one.`);
  return { name, companions, bytes: unzipped(file, paths)[paths[0]] };
}

/** Without the folder, the extension and any .gz. */
export const stemOf = (path: string) => baseName(path).replace(/(\.\w+)??(\.gz)?$/i, '');

/** The names that a file's sidecars may have: NAME.ext, then NAME.EXT.ext, for each extension in turn. */
export function sidecarNames(path: string, extensions: readonly string[]): string[] {
  const bases = [stemOf(path), baseName(path).replace(/\.gz$/i, '')];
  return [...new Set(extensions.flatMap((extension) => bases.map((base) => `${base}.${extension}`)))];
}
