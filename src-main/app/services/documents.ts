import { InputError } from '#engine/base/input-error';
import type { Handlers } from '#main/contract/contract';
import { DOCUMENT_DATA } from '#main/contract/documents';
import { faultSentence, USER_MESSAGES } from '#main/contract/schema-faults';
import { findDocument } from './items';
import type { Session } from './session';

export function documentHandlers(session: Session) {
  return {
    async 'document.save'({ id, kind, name, data, files: given }) {
      const checked = DOCUMENT_DATA[kind].safeParse(data, USER_MESSAGES);
      if (!checked.success) throw new InputError(`${name}: ${faultSentence(checked.error)}`);
      const { project } = session;
      const packed = given && (await session.fileLane.run('packFiles', given));
      const earlier = id === undefined ? undefined : findDocument(project, id, kind);
      const content = { name, data: checked.data, files: packed?.hashes ?? earlier?.files ?? {} };
      return project.edit(`${earlier ? 'Change' : 'Add'} ${name}`, (set) => {
        if (!earlier) return project.documents.add(set, kind, content, packed?.arrays);
        project.documents.replace(set, earlier.id, content, packed?.arrays);
        return earlier.id;
      });
    },
  } satisfies Partial<Handlers>;
}
