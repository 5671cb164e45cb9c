import { computed, shallowReactive, watch } from 'vue';
import type { DocumentData } from '#main/contract/documents';
import type { MapShape } from '#main/contract/layers';
import type { DocumentItem } from '#main/contract/records';
import { loadArray } from '#window/state/calls';
import { project, report } from '#window/state/state';
import { stableComputed } from '../data/drawable';

type Content = ImageBitmap | readonly MapShape[];

/** Longer sides are shrunk to this, to spare memory. */
const MAX_SIDE = 6000;

const hashOf = ({ files }: DocumentItem) => files.picture ?? files.shapes;
const visible = stableComputed(
  () => project.value?.documents.filter(({ kind, visible }) => kind === 'layer' && visible) ?? [],
);
const contents = shallowReactive(new Map<string, Content | undefined>());

async function load(item: DocumentItem): Promise<Content> {
  const { picture } = item.data as DocumentData<'layer'>;
  const bytes = await loadArray<'u8'>(hashOf(item));
  if (!picture) return JSON.parse(new TextDecoder().decode(bytes)) as MapShape[];
  const { width, height, isBare } = picture;
  const source = isBare ? new ImageData(new Uint8ClampedArray(bytes), width, height) : new Blob([bytes as BlobPart]);
  const share = Math.min(1, MAX_SIDE / Math.max(width, height));
  // A world file counts pixels as they are stored, whatever the camera's orientation.
  return createImageBitmap(source, {
    resizeWidth: Math.ceil(width * share),
    resizeHeight: Math.ceil(height * share),
    imageOrientation: 'none',
  });
}

watch(
  visible,
  (items) => {
    for (const hash of contents.keys()) if (!items.some((item) => hashOf(item) === hash)) contents.delete(hash);
    for (const item of items.filter((one) => !contents.has(hashOf(one)))) {
      contents.set(hashOf(item), undefined);
      load(item).then((content) => contents.has(hashOf(item)) && contents.set(hashOf(item), content), report);
    }
  },
  { immediate: true },
);

/** The visible map layers, with pictures under shapes. */
export const loadedLayers = computed(() =>
  visible.value
    .flatMap((item) => {
      const content = contents.get(hashOf(item));
      return content ? [{ ...(item.data as DocumentData<'layer'>), id: item.id, content }] : [];
    })
    .sort((a, b) => Number(!a.picture) - Number(!b.picture)),
);
