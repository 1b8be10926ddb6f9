// What every entry point exports.
export * from "./layers";
export { recordEvent, withSpan, type Layer, type SpanOptions, type Traced } from "./span";
