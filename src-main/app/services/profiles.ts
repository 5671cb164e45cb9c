// Profiles: making and fitting them, and their ways to and from 3-D runs.
import { InputError } from '#engine/base/input-error';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import { PROFILE, type Profile } from '#main/contract/profile';
import { crsOf } from '#main/contract/records';
import { validated } from '#main/contract/schema-errors';
import { lengthOf } from '#main/workflows/profile/line';
import { pictureOf } from '#main/workflows/report/picture';
import { draftedItems, setDraft, useInput } from './draft';
import { safeFileName } from './file-names';
import { addInput, workingCrs } from './imports';
import { findDocument, findInput } from './items';
import { LatestJob } from './live-jobs';
import { findProfile, inputsFor, storedProfile } from './profile-request';
import { storedRun } from './results';
import type { Session } from './session';

/** Under `wanted`, with a number if that is taken. */
export function addProfile(project: ProjectFile, set: Setter, data: Profile, wanted?: string): number {
  const taken = project.documents.list().map(({ name }) => name);
  const nameOf = (count: number) => (wanted ? (count > 1 ? `${wanted} (${count})` : wanted) : `Profile ${count}`);
  let count = 1;
  while (taken.includes(nameOf(count))) count++;
  return project.documents.add(set, 'profile', { name: nameOf(count), data, files: {} });
}

export function saveProfile(project: ProjectFile, id: number, label: string, profile: Profile): void {
  const { name, files } = findDocument(project, id, 'profile');
  const data = validated(PROFILE, profile, name);
  project.edit(label, (set) => project.documents.replace(set, id, { name, data, files }));
}

export function profileHandlers(session: Session) {
  const fit = new LatestJob();

  /** The profile as it is now, unless what some work began from has been changed meanwhile. */
  function stillAsIt(project: ProjectFile, id: number, before: Profile): Profile {
    session.requireStillOpen(project);
    const { name, profile } = findProfile(project, id);
    const model = ({ line, bodies, surveys, corridor, terrain }: Profile) =>
      JSON.stringify([line, bodies, surveys, corridor, terrain]);
    if (model(profile) !== model(before))
      throw new InputError(`${name} was changed meanwhile, and is left so. Try again.`);
    return profile;
  }

  return {
    async 'profile.create'({ survey: wanted, flightLine, line }) {
      const { project } = session;
      const surveysAmong = (items = project.inputs.list()) => items.filter(({ data }) => data.kind === 'survey');
      const drafted = surveysAmong(draftedItems(project));
      const survey = wanted === undefined ? (drafted.at(0) ?? surveysAmong().at(-1)) : findInput(project, wanted);
      if (survey?.data.kind !== 'survey') throw new InputError('A profile needs a survey. Import one, or choose one.');
      const others = drafted.map(({ id }) => id).filter((id) => id !== survey.id);
      const request = { ...inputsFor(project, [survey.id, ...others]), survey: survey.id, flightLine, line, others };
      const profile = await session.fileWorker.run('proposeProfile', request);
      session.requireStillOpen(project);
      const name = flightLine === undefined ? undefined : `Line ${flightLine}`.slice(0, 190);
      return project.edit('Add a profile', (set) => addProfile(project, set, profile, name));
    },

    'profile.data': ({ id }) => session.fileWorker.run('profileData', storedProfile(session.project, id)),
    'profile.save': ({ id, profile, label }) => saveProfile(session.project, id, label, profile),

    async 'profile.setPicture'({ id, file }) {
      const { project } = session;
      const size = file && pictureOf(file.name, file.bytes, 10_000, 10_000);
      const packed = file && (await session.fileWorker.run('packFiles', { picture: file.bytes }));
      const { name, profile } = findProfile(project, id);
      const [right, heights] = [
        lengthOf(profile.line),
        profile.bodies.flatMap(({ vertices }) => vertices.map(([, z]) => z)),
      ];
      const ground = file && (await session.fileWorker.run('profileData', storedProfile(project, id)));
      const levels = ground?.ground?.map(([, z]) => z) ?? ground?.surveys.at(0)?.stations.z ?? heights;
      const top = Math.round([...levels].reduce((most, z) => Math.max(most, z), levels[0] ?? 0));
      const placed = size && { left: 0, right, top, bottom: top - (right * size.height) / size.width, opacity: 0.7 };
      const now = findProfile(project, id).profile;
      const data = { ...now, backdrop: { ...now.backdrop, picture: placed ?? undefined } };
      project.edit(`${file ? 'Add a picture to' : 'Remove the picture of'} ${name}`, (set) =>
        project.documents.replace(set, id, { name, data, files: packed?.hashes ?? {} }, packed?.arrays),
      );
    },

    'profile.fit': ({ id }) =>
      fit.start(async (signal) => {
        const { project } = session;
        const stored = storedProfile(project, id);
        const { bodies, surveys, fit: record } = await session.fileWorker.run('fitProfile', stored, { signal });
        const profile = { ...stillAsIt(project, id, stored.profile), bodies, surveys, fit: record };
        saveProfile(project, id, `Fit ${stored.name}`, profile);
        return record;
      }),
    'profile.stop': () => fit.stop(),

    async 'profile.trace'({ id, run: runId, replaces }) {
      const { project } = session;
      const [{ profile }, run] = [findProfile(project, id), storedRun(project, runId)];
      const [own, working] = [crsOf(run.inputs), workingCrs(session)];
      if (own && working && own !== working)
        throw new InputError(
          `${run.name} is in ${own}, and the project is now in ${working}. Invert again to trace it.`,
        );
      const kept = replaces ? [] : profile.bodies;
      const { bodies, notes } = await session.fileWorker.run('traceProfile', { line: profile.line, bodies: kept, run });
      const added = bodies.length - kept.length;
      if (added > 0) saveProfile(project, id, `Trace ${run.name}`, { ...stillAsIt(project, id, profile), bodies });
      return { added, notes };
    },

    async 'profile.send'({ id, as }) {
      const { project } = session;
      const { name, profile } = findProfile(project, id);
      const regions = await session.fileWorker.run('profileRegions', { name, profile, as });
      session.requireStillOpen(project);
      return project.edit(`Use ${name} as ${as === 'fixed' ? 'a constraint' : 'a reference'}`, (set) => {
        for (const former of project.inputs.list().filter(({ data }) => data.fromProfile === id))
          set('inputs', former.id, { deleted: 1 });
        setDraft(set, { ...project.draft, seeksBasement: false });
        return regions.map(({ name: regionName, data, arrays }) => {
          const added = addInput(project, set, { data: { ...data, fromProfile: id }, arrays }, regionName);
          useInput(project, set, added, 'region');
          return added;
        });
      });
    },

    'profile.export'({ id, format }) {
      const stored = storedProfile(session.project, id);
      const stem = safeFileName(stored.name);
      return session.fileWorker.run('exportProfile', { ...stored, format, stem, crs: crsOf(stored.inputs) });
    },
  } satisfies Partial<Handlers>;
}
