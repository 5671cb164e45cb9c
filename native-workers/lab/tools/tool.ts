// A tool is a diagnostic of a run's problem, and stores nothing. The window and the command line render its findings.
import type { Limits } from '#engine/base/typed-values';
import type { FittedAnomaly } from '#engine/parametric/fitted-body';
import type { SettingField } from '#engine/run/settings';
import type { ToolSetup, ToolMap } from './tool-setup';

export interface ToolField extends Limits, Pick<SettingField, 'label' | 'help' | 'automatic' | 'choices' | 'solvers'> {
  readonly key: string;
  /** `choices` is any number of them. */
  readonly type: 'number' | 'integer' | 'choice' | 'choices';
  /** Those of the `choices` that are automatic. */
  readonly preset?: readonly string[];
}

export interface ToolChart {
  readonly title: string;
  readonly x: { readonly name: string; readonly isLog?: boolean };
  /** With `isByCurve`, each curve has a row of its own, and its y is its place. */
  readonly y: { readonly name: string; readonly isLog?: boolean; readonly isByCurve?: boolean };
  readonly curves: readonly {
    readonly name: string;
    /** A level is a line to compare with, and a mark is a single point. */
    readonly as: 'line' | 'level' | 'mark';
    readonly points: readonly (readonly number[])[];
  }[];
}

export interface Findings {
  readonly lines: readonly string[];
  readonly warnings: readonly string[];
  readonly table?: { readonly columns: readonly string[]; readonly rows: readonly (readonly (string | number)[])[] };
  readonly charts: readonly ToolChart[];
  readonly map?: ToolMap;
  /** Settings that the next run could take. */
  readonly offer?: { readonly label: string; readonly settings: Readonly<Record<string, unknown>> };
  /** A body that was fitted, which a project can keep. */
  readonly fitted?: FittedAnomaly;
  /** Its results by name, for scripts. */
  readonly figures: Readonly<Record<string, unknown>>;
}

export interface Tool<Options = never> {
  readonly label: string;
  readonly help: string;
  readonly fields: readonly ToolField[];
  /** An option that is left automatic is undefined. */
  run(setup: ToolSetup, options: Partial<Options>): Findings;
}

export const levelAt = (name: string, value: number, from: number, to: number) =>
  ({
    name,
    as: 'level',
    points: [
      [from, value],
      [to, value],
    ],
  }) as const;

/** Against the step, from 1. */
export const byStep = (name: string, values: ArrayLike<number>) =>
  ({ name, as: 'line', points: Array.from(values, (value, i) => [i + 1, value]) }) as const;

export const MISFIT_AXIS = { name: 'χ²', isLog: true } as const;
