import { BrowserWindow } from 'electron';
import { withPageFile } from '../printing';

/** In a hidden, sandboxed window with no preload script. The page's own policy allows it no script and no network. */
export const printInWindow = (html: Uint8Array): Promise<Uint8Array> =>
  withPageFile(html, async (page) => {
    const window = new BrowserWindow({ show: false, webPreferences: { sandbox: true, spellcheck: false } });
    try {
      await window.loadFile(page);
      return await window.webContents.printToPDF({
        preferCSSPageSize: true,
        printBackground: true,
        generateDocumentOutline: true,
      });
    } finally {
      window.destroy();
    }
  });
