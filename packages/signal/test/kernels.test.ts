import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { expect, test } from 'vitest';

test('the embedded WebAssembly is what its source compiles to', async () => {
  const source = fileURLToPath(new URL('../kernels/index.ts', import.meta.url));
  const flags = [
    '-O3',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--noAssert',
    '-o',
    'kernels.wasm',
  ];
  let binary;
  const { error, stderr } = await asc.main([source, ...flags], {
    writeFile: (_, bytes) => void (binary = Buffer.from(bytes)),
  });
  expect(error, stderr.toString()).toBeNull();
  const text = `// Compiled from ../kernels by \`npm run record\`.\nexport const KERNELS_BASE64: string =\n  '${binary.toString('base64')}';\n`;
  await expect(text).toMatchFileSnapshot('../src/kernels.generated.ts');
}, 120_000);
