export type { FiguresPage, Page } from './page.js';
export type { Look, PlanReport, PlanRun } from './plan/report.js';
