// The inner loops, in AssemblyScript. They keep no state, and are told where everything lies.
// `npm run record` compiles them into src/kernels.generated.ts, which a test holds to this source.
export * from './formats';
export * from './resample';
export * from './samples';
export { transform } from './transform';
