import '@fontsource-variable/inter/index.css';
import 'vuetify/styles';
import './style.css';
import { createApp } from 'vue';
import App from './App.vue';
import { connect, report } from './state/state';
import { vuetify } from './state/theme';

const app = createApp(App).use(vuetify);
app.config.errorHandler = report;
window.addEventListener('unhandledrejection', (event) => (event.preventDefault(), report(event.reason)));
await connect();
app.mount('#app');
