import { pageData } from '../dom.js';
import type { FiguresPage } from '../page.js';
import { showExperiments } from './experiments.js';
import { showSimulation } from './simulation.js';

const page = pageData<FiguresPage>();
if (page.kind === 'experiments') showExperiments(page.results);
else showSimulation(page.comparison);
