import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { InputError } from '../../native-workers/input-error';
import { LIMITS } from './limits';
import type { SourceFile } from './source';

export function requireSize(name: string, bytes: number, state = 'is'): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(
      `${name} ${state} larger than ${LIMITS.fileBytes / 2 ** 20} MiB, which is the limit. Split it, or crop it to the area of interest.`,
    );
  }
}

function onlyMember({ name, bytes }: SourceFile): Uint8Array {
  const members: string[] = [];
  const files = unzipSync(bytes, {
    filter(member) {
      if (/\/$|^__MACOSX\/|(^|\/)\./.test(member.name)) return false;
      requireSize(name, member.originalSize, 'unpacks to something');
      return members.push(member.name) === 1;
    },
  });
  if (members.includes('[Content_Types].xml') || members.includes('mimetype')) {
    throw new InputError(`${name} is a spreadsheet or document. Save the table as CSV.`);
  }
  if (members.length !== 1) throw new InputError(`${name} holds ${members.length} files. Unpack it, and choose one.`);
  return files[members[0]];
}

/** The content of a gzip file or of a zip file's one member; any other file as it is. */
export function unpacked(file: SourceFile): Uint8Array {
  const { name, bytes } = file;
  requireSize(name, bytes.length);
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
    if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4) return onlyMember(file);
    return bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as { code?: unknown }).code === 'ERR_BUFFER_TOO_LARGE')
      requireSize(name, Infinity, 'unpacks to something');
    throw new InputError(`${name} is a damaged or incomplete archive. Copy or download it again.`);
  }
}
