<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { useChart } from './use-chart';
import { xyOption, type Axis, type Series } from './xy-option';

const { x, y, series } = defineProps<{ label: string; x: Axis; y: Axis; series: readonly Series[] }>();
const emit = defineEmits<{ /** With the x of the place clicked. */ pick: [x: number] }>();

const chart = useChart(useTemplateRef('element'), () => xyOption(x, y, series));
const pick = ({ offsetX }: MouseEvent) => emit('pick', chart()!.convertFromPixel({ xAxisIndex: 0 }, offsetX));
</script>

<template>
  <div ref="element" class="fill" role="img" :aria-label="label" @click="pick" />
</template>
