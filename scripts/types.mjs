// The library's declarations. tsc would write one for every file that the code reaches, and not only the types.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const ENTRY = 'src-main/hosts/library.ts';
const OWN_IMPORT = /(?<=(?:from |import\()['"])[.#][^'"]*/g;

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
const program = ts.createProgram([ENTRY], { ...options, noEmit: false, noCheck: true, declaration: true });

rmSync('out/types', { recursive: true, force: true });
const sources = new Set([ENTRY]);
for (const source of sources) {
  let text;
  const { diagnostics } = program.emit(program.getSourceFile(source), (_, made) => (text = made), undefined, true);
  if (!text) throw new Error(`${source}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  // The package ships no sources for its subpath imports, and under Node's rules an import needs its extension.
  const withExtensions = text.replace(OWN_IMPORT, (module) => {
    const file = relative(
      '.',
      ts.resolveModuleName(module, resolve(source), options, ts.sys).resolvedModule.resolvedFileName,
    );
    sources.add(file);
    return `./${relative(dirname(source), file).replaceAll(sep, '/').replace(/\.ts$/, '.js')}`;
  });
  const path = join('out/types', source.replace(/\.ts$/, '.d.ts'));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withExtensions);
}
