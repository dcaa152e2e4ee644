// The page ships built, as users need not have Vite. src/node/preview-server.ts reads these files by name.
export default {
  base: './',
  logLevel: 'warn',
  cacheDir: '../../node_modules/.vite',
  build: {
    outDir: '../../dist/preview',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    rolldownOptions: {
      output: {
        entryFileNames: 'page.js',
        assetFileNames: ({ names }) => (names[0].endsWith('.css') ? 'page.css' : '[name][extname]'),
      },
    },
  },
};
