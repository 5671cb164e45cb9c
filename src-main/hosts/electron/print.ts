import { BrowserWindow } from 'electron';
import { withPrintout } from './scheme';

/** In a hidden, sandboxed window with no preload script. The page's own policy allows it no script and no network. */
export const printInWindow = (html: Uint8Array): Promise<Uint8Array> =>
  withPrintout(html, async (address) => {
    const window = new BrowserWindow({ show: false, webPreferences: { sandbox: true } });
    try {
      await window.loadURL(address);
      return await window.webContents.printToPDF({
        preferCSSPageSize: true,
        printBackground: true,
        generateDocumentOutline: true,
        // Chromium takes the outline from the tags.
        generateTaggedPDF: true,
      });
    } finally {
      window.destroy();
    }
  });
