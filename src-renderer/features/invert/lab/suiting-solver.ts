interface Suited {
  readonly solvers?: readonly string[];
}

interface Field extends Suited {
  readonly key: string;
  readonly choices?: readonly (Suited & { readonly value: string })[];
}

/** Without the fields and choices that the chosen solver cannot use. Any that is set stays, so that it can be cleared. */
export function suitingSolver<F extends Field>(fields: readonly F[], settings: Readonly<Record<string, unknown>>): F[] {
  const suits = ({ solvers }: Suited) => !solvers || !settings.solver || solvers.includes(String(settings.solver));
  return fields
    .filter((field) => suits(field) || (settings[field.key] ?? '') !== '')
    .map((field) => ({
      ...field,
      choices: field.choices?.filter((choice) => suits(choice) || choice.value === settings[field.key]),
    }));
}
