/** The sample office. */
export { type Sample, writeSample } from '../sample/sample.ts'
