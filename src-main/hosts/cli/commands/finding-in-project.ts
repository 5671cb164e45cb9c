import { addFinding } from '#main/app/services/depths';
import type { Finding } from '#main/workflows/depths/documents';
import type { InputRequest } from '#main/workflows/import/make-input';
import { recordWithInputs } from '../record-with-inputs';

export const recordFinding = (path: string, requests: readonly InputRequest[], finding: Finding) =>
  recordWithInputs(path, `Add ${finding.title}`, 'this result', requests, (project, set) =>
    addFinding(project, set, finding),
  );
