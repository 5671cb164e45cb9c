/** The red or blue pixels of an element: how many, and their centre in its own pixels. */
export async function colouredPixels(locator, colour, least = 40) {
  const png = await locator.screenshot();
  return locator.page().evaluate(
    async ([base64, sign, threshold]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]));
      const { width, height } = image;
      const context = new OffscreenCanvas(width, height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      let [count, x, y] = [0, 0, 0];
      for (let pixel = 0; pixel < width * height; pixel++) {
        const [red, green, blue] = data.subarray(4 * pixel);
        // Brown and yellow marks have more green than a body has.
        if (sign * (red - blue) < threshold || (sign > 0 && green - blue > 0.4 * (red - blue))) continue;
        count++;
        x += (pixel % width) + 0.5;
        y += Math.floor(pixel / width) + 0.5;
      }
      return { count, x: x / count, y: y / count, width, height };
    },
    [png.toString('base64'), colour === 'red' ? 1 : -1, least],
  );
}

/** What the status bar reads with the pointer at a place in an element. */
export async function readingAt(locator, position) {
  await locator.hover({ position });
  const text = await locator.page().getByRole('status', { name: 'Cursor' }).textContent();
  const after = (pattern) => Number(pattern.exec(text)?.[1].replaceAll(',', ''));
  return {
    east: after(/E (\S+)/),
    north: after(/N (\S+)/),
    elevation: after(/elevation (\S+)/),
    depth: after(/depth (\S+)/),
    value: after(/(\S+) (?:g\/cm³|mGal)/),
  };
}
