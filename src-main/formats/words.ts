/** Lower-case words, with anything in brackets left out. */
export function wordsOf(name: string): string {
  const bare = name
    .slice(0, 300)
    .replace(/[([][^([)\]]*[)\]]/g, ' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return bare
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/ (m|ft|metres|meters|feet|km|mgal|ugal)\s*$/, '')
    .replace(/^([xyz]) wgs/, '$1wgs')
    .trim();
}
