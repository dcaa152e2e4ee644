import arcbake from 'arcbake/vite';

export default {
  plugins: [arcbake()],
  // three.js alone is past the default.
  build: { chunkSizeWarningLimit: 800 },
};
