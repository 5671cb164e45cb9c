import { ref, watch, type Ref } from 'vue';

/** An element's size in CSS pixels, kept up to date. */
export function useSize(element: Readonly<Ref<HTMLElement | null>>) {
  const size = ref({ width: 0, height: 0 });
  watch(
    element,
    (target, _, onCleanup) => {
      const observer = new ResizeObserver(
        ([{ contentRect }]) => (size.value = { width: contentRect.width, height: contentRect.height }),
      );
      if (target) observer.observe(target);
      onCleanup(() => observer.disconnect());
    },
    { flush: 'post', immediate: true },
  );
  return size;
}
