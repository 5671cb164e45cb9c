// The keys of MODEL.json that describe a profile. Its surveys and terrain are given as in a settings file.
import { z } from 'zod';
import { InputError } from '#engine/base/input-error';
import {
  corridor,
  MAX_PROFILE_BODIES,
  PROFILE_BODY,
  profileLine,
  REGIONAL_CHOICES,
  type DrawnBody,
} from '#main/contract/profile';
import { validatedJson } from '#main/contract/schema-errors';
import { coordinate } from '#main/contract/schema-parts';
import { utf8 } from '#main/formats/export/bytes';
import { quoted } from '#main/formats/source';
import { readJsonFile } from '#main/runtime/source-files';

const GROUND_FORM = 'The ground is a file, or a list of points, each a distance and an elevation.';

export const modelKeys = z.object({
  line: profileLine.nullish(),
  bodies: z
    .array(z.unknown())
    .max(MAX_PROFILE_BODIES, `A profile can have at most ${MAX_PROFILE_BODIES} bodies.`)
    .default([]),
  ground: z
    .union(
      [
        z.string().min(1),
        z
          .array(z.tuple([coordinate, coordinate]))
          .min(1)
          .max(5000),
      ],
      GROUND_FORM,
    )
    .nullish(),
  corridor: corridor.nullish(),
  regional: z.enum(REGIONAL_CHOICES).nullish(),
  wells: z.string().min(1).nullish(),
});

/** A key that is null is left out, and so is a last vertex that only closes the polygon. */
function bodyIn(given: unknown, index: number, path: string): DrawnBody {
  const isRecord = typeof given === 'object' && given !== null && !Array.isArray(given);
  if (!isRecord) throw new InputError(`${path}, body ${index + 1}: this must be keys and values, in braces.`);
  const keys = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
  const place = `${path}, body ${typeof keys.name === 'string' ? quoted(keys.name) : index + 1}`;
  const list: unknown[] = Array.isArray(keys.vertices) ? keys.vertices : [];
  const bad = list.findIndex(
    (vertex) => !Array.isArray(vertex) || vertex.length !== 2 || !vertex.every(Number.isFinite),
  );
  if (bad >= 0) throw new InputError(`${place}: vertex ${bad + 1} must be two numbers, a distance and an elevation.`);
  const isClosed = list.length > 1 && String(list[0]) === String(list.at(-1));
  const open = { name: `Body ${index + 1}`, ...keys, ...(isClosed && { vertices: list.slice(0, -1) }) };
  const body = validatedJson(PROFILE_BODY, open, place);
  const { length } = body.vertices;
  if (body.pinned?.some((vertex) => vertex >= length))
    throw new InputError(`${place}, pinned: its vertices are counted from 0 to ${length - 1}.`);
  return body;
}

export function modelIn(given: unknown, path: string) {
  const { bodies, ...rest } = validatedJson(modelKeys, given, path);
  return { ...rest, bodies: bodies.map((body, i) => bodyIn(body, i, path)) };
}

/** The bodies of a file, which must say where they are. */
export function readPlacedBodies(path: string) {
  const { line, bodies } = modelIn(readJsonFile(path), path);
  if (!line)
    throw new InputError(
      `${path} has no "line", so its bodies have no place on the map. Give one, or use the model.json that plumbline profile writes.`,
    );
  return { line, bodies };
}

/** With each list of numbers on one line, since people edit it. */
export const modelFile = (model: object) =>
  utf8(
    `${JSON.stringify(model, null, 2).replace(/\[\n[-\d\s.,e+nul]+\]/g, (list) => JSON.stringify(JSON.parse(list)).replaceAll(',', ', '))}\n`,
  );
