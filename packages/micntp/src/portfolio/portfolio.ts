export { integerProgram as portfolio } from '../solvers/mip.js';
