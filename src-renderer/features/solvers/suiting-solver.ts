import type { SettingField } from '../../../src-main/api/records';

/** Without the fields and choices that the chosen solver cannot use. Any that is set stays, so that it can be cleared. */
export function suitingSolver(
  fields: readonly SettingField[],
  settings: Readonly<Record<string, unknown>>,
): SettingField[] {
  const suits = ({ solvers }: { readonly solvers?: readonly string[] }) =>
    !solvers || !settings.solver || solvers.includes(String(settings.solver));
  return fields
    .filter((field) => suits(field) || (settings[field.key] ?? '') !== '')
    .map((field) => ({
      ...field,
      choices: field.choices?.filter((choice) => suits(choice) || choice.value === settings[field.key]),
    }));
}
