// The library's declarations. tsc would write one for every file that the code reaches, and not only the types.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const ENTRY = 'src-main/library.ts';
const RELATIVE_IMPORT = /(?<=(?:from |import\()['"])\.[^'"]*/g;

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
const program = ts.createProgram([ENTRY], { ...options, noEmit: false, noCheck: true, declaration: true });

rmSync('out/types', { recursive: true, force: true });
const sources = new Set([ENTRY]);
for (const source of sources) {
  let text;
  const { diagnostics } = program.emit(program.getSourceFile(source), (_, made) => (text = made), undefined, true);
  if (!text) throw new Error(`${source}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  // Under Node's rules, an import with no extension finds nothing.
  const withExtensions = text.replace(RELATIVE_IMPORT, (module) => {
    const file = existsSync(join(dirname(source), `${module}.ts`)) ? module : `${module}/index`;
    sources.add(join(dirname(source), `${file}.ts`));
    return `${file}.js`;
  });
  const path = join('out/types', source.replace(/\.ts$/, '.d.ts'));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withExtensions);
}
