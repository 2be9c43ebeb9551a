declare module 'saxen' {
  type Decode = (text: string) => string

  export class Parser {
    on(
      event: 'openTag',
      handler: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this
    on(event: 'text', handler: (text: string, decode: Decode) => void): this
    on(event: 'closeTag' | 'cdata', handler: (text: string) => void): this
    on(event: 'error' | 'warn', handler: (error: Error) => void): this
    parse(xml: string): void
  }
}

/** Loading it is enough: it makes itself known to the rest of PDF.js. */
declare module 'pdfjs-dist/legacy/build/pdf.worker.min.mjs'
