import { pageData, showPage } from '../dom.js';
import { counted } from '../format.js';
import type { PlanReport } from './report.js';

const { report } = pageData<{ report: PlanReport }>();
showPage(report.name, counted(report.slots, 'slot'));
