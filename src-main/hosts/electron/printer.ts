// The installed command line prints a PDF by starting the application with no window.
import { readFile, writeFile } from 'node:fs/promises';
import { app, session } from 'electron';
import { confineApplication, confineSession } from './confinement';
import { printInWindow, registerScheme, serveScheme } from './scheme';

export function printAndQuit([page, pdf]: readonly string[]): void {
  registerScheme();
  confineApplication();
  void app.whenReady().then(async () => {
    confineSession(session.defaultSession);
    serveScheme();
    await writeFile(pdf, await printInWindow(await readFile(page)));
    app.exit(0);
  });
}
