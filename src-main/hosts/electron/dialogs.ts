// The system's file dialogs, bin and file manager.
import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { dialog, shell, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Desktop } from '#main/app/services/session';
import { EXTENSION } from '#main/app/store/project-file';

function filterFor(extension: string) {
  const name = extension === EXTENSION ? 'Plumbline project' : `${extension.slice(1).toUpperCase()} file`;
  return extension ? [{ name, extensions: [extension.slice(1)] }] : [];
}

export function desktopOf(window: BrowserWindow, logFile: string): Desktop {
  const open = async (options: OpenDialogOptions) => (await dialog.showOpenDialog(window, options)).filePaths;
  return {
    chooseFiles: (defaultPath) =>
      open({ title: 'Import', buttonLabel: 'Import', defaultPath, properties: ['openFile', 'multiSelections'] }),
    chooseProject: async (defaultPath) =>
      (await open({ title: 'Open project', defaultPath, filters: filterFor(EXTENSION), properties: ['openFile'] }))[0],
    chooseFolder: async () =>
      (await open({ title: 'Folder for new projects', properties: ['openDirectory', 'createDirectory'] }))[0],
    async choosePlace(defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: 'Save',
        defaultPath,
        filters: filterFor(extname(defaultPath)),
        properties: ['createDirectory'],
      });
      if (canceled) return undefined;
      // GTK's dialog does not ask, even when it is told to.
      if (process.platform !== 'linux' || !existsSync(filePath)) return filePath;
      const { response } = await dialog.showMessageBox(window, {
        type: 'question',
        title: 'Replace',
        message: `${basename(filePath)} already exists. Replace it?`,
        detail:
          extname(filePath) === EXTENSION
            ? 'The project that is there goes to the bin.'
            : `It is in ${dirname(filePath)}.`,
        buttons: ['Cancel', 'Replace'],
        defaultId: 0,
        cancelId: 0,
      });
      return response === 1 ? filePath : undefined;
    },
    moveToBin: (path) => shell.trashItem(path),
    showInFolder: (path) => shell.showItemInFolder(path),
    showLog: () => shell.showItemInFolder(logFile),
  };
}
