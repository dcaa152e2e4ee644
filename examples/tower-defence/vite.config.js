import arcbake from 'arcbake/vite';

export default { plugins: [arcbake()] };
